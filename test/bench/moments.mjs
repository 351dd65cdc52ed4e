// Moments from long records: against a dense QR, and in memory and growth.
import { join } from 'node:path';
import { count, duration, findPython, printTable, ratio, target, timeExperiment, timeNode } from './measure.mjs';
import { resonantSystem, response, writeNpy } from './records.mjs';

const SYSTEM = resonantSystem(3);
const ANGLES = Array.from({ length: 10 }, (_, k) => 0.3 * (k + 1));
/** A fast answer counts only if it is right. */
const LARGEST_ERROR = 1e-9;

function timeMoments(bench, samples, order) {
  const data = writeNpy(join(bench.folder, 'record.npy'), SYSTEM, samples);
  const points = ANGLES.map((angle) => ({ z: [Math.cos(angle), Math.sin(angle)] }));
  const { seconds, megabytes, report } = timeExperiment(bench, { data, order, points, models: [] });
  const errors = ANGLES.map((angle, k) => {
    const [re, im] = report.points[k].moments[0].value[0][0];
    const [trueRe, trueIm] = response(SYSTEM, angle);
    return Math.hypot(re - trueRe, im - trueIm) / Math.hypot(trueRe, trueIm);
  });
  const error = Math.max(...errors);
  if (!(error < LARGEST_ERROR) || report.depth !== order || report.data.samples !== samples) {
    throw new Error(`Wrong answer: error ${error} at depth ${report.depth} from ${report.data.samples} samples.`);
  }
  return { file: data.file, seconds, megabytes, error };
}

export function benchAgainstQr(bench) {
  const python = findPython('numpy', 'scipy');
  const cases = [
    { samples: 100_000, order: 400, floor: 5 },
    { samples: 1_000_000, order: 200, floor: 10 },
    { samples: 100_000, order: 1000, floor: 10 },
  ];
  const rows = cases.map(({ samples, order, floor }) => {
    const { file, seconds, error } = timeMoments(bench, samples, order);
    const peer = python('qr', file, order);
    return {
      samples: count(samples),
      order,
      DDMM: duration(seconds),
      'dense QR': duration(peer),
      ratio: ratio(peer / seconds),
      'relative error': error.toExponential(0),
      target: peer === undefined ? `${floor}x: not measured` : target(`${floor}x`, peer / seconds >= floor),
    };
  });
  printTable(rows);
  console.log(`\nAn empty Node process takes ${duration(timeNode(['--eval', '']).seconds)}.`);
}

export function benchMemory(bench) {
  const order = 200;
  const rows = [1_000_000, 3_000_000, 10_000_000].map((samples) => {
    const { seconds, megabytes, error } = timeMoments(bench, samples, order);
    return {
      samples: count(samples),
      DDMM: duration(seconds),
      'a million samples': duration((seconds * 1e6) / samples),
      'peak memory': `${Math.round(megabytes)} MB`,
      'size of the Hankel matrix': `${count(Math.round((16 * (order + 1) * (samples - order)) / 1e6))} MB`,
      'relative error': error.toExponential(0),
      target: target('600 MB', megabytes < 600),
    };
  });
  printTable(rows);
}
