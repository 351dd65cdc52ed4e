// Reading long CSV files, beside numpy.loadtxt.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { count, duration, findPython, printTable, target, timeExperiment } from './measure.mjs';
import { resonantSystem, writeCsv } from './records.mjs';

const SECONDS_A_MILLION_ROWS = 1.5;

export function benchCsv(bench) {
  const python = findPython('numpy');
  // 9 digits are what an instrument writes; 17 keep a double exact, and are the slowest to read.
  const cases = [
    { rows: 1_000_000, digits: 9 },
    { rows: 1_000_000, digits: 17 },
    { rows: 10_000_000, digits: 9 },
  ];
  const table = cases.map(({ rows, digits }) => {
    const data = writeCsv(join(bench.folder, 'record.csv'), resonantSystem(1), rows, digits);
    const { seconds, megabytes, report } = timeExperiment(bench, { data, order: 2, points: [{ z: 1 }], models: [] });
    if (report.data.samples !== rows) throw new Error(`Read ${report.data.samples} of ${rows} rows.`);
    const allowed = (SECONDS_A_MILLION_ROWS * rows) / 1e6;
    return {
      rows: count(rows),
      digits,
      file: `${Math.round(statSync(data.file).size / 1e6)} MB`,
      DDMM: duration(seconds),
      'numpy.loadtxt': duration(python('loadtxt', data.file)),
      'peak memory': `${count(Math.round(megabytes))} MB`,
      target: target(`${allowed} s`, seconds < allowed),
    };
  });
  printTable(table);
}
