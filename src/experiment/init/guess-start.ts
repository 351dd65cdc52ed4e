// Whether a record starts at rest, and whether its signals sit at an operating point.
import type { SampledRecord } from '../../moments/types';
import { findExtremes } from '../records/signal';

export interface StartGuess {
  atRest: boolean;
  offset: boolean;
}

/** As shares of a signal's range: rounding, the noise on a flat stretch, and a change that is meant. */
const ROUNDING = 1e-9;
const FLAT = 0.02;
const MOVED = 0.1;
const SHORTEST_REST = 3;

interface Trace {
  values: Float64Array;
  range: number;
}

function traceOf(values: Float64Array): Trace {
  const { min = 0, max = 0 } = findExtremes(values) ?? {};
  return { values, range: max - min };
}

function statistics(values: Float64Array): { mean: number; deviation: number } {
  let [sum, squares] = [0, 0];
  for (let i = 0; i < values.length; i++) sum += values[i] - values[0];
  const mean = values[0] + sum / values.length;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return { mean, deviation: Math.sqrt(squares / values.length) };
}

/** How many samples pass before an input jumps; 0 where one creeps away instead, or none ever moves. */
function leadIn(inputs: Trace[]): number {
  const ends = inputs.flatMap(({ values, range }) => {
    if (range === 0) return [];
    const moved = values.findIndex((value) => Math.abs(value - values[0]) > MOVED * range);
    const lead = values.subarray(0, moved).findLastIndex((value) => Math.abs(value - values[0]) <= FLAT * range) + 1;
    return [moved - lead <= lead / 10 ? lead : 0];
  });
  return ends.length > 0 ? Math.min(...ends) : 0;
}

/** Flat but for noise, which unlike a drift is as large from one sample to the next as over the whole stretch. */
function isStill({ values, range }: Trace, length: number): boolean {
  const lead = values.subarray(0, length);
  const { deviation } = statistics(lead);
  const noise = Math.sqrt(
    lead.reduce((sum, value, i) => sum + (value - lead[Math.max(0, i - 1)]) ** 2, 0) / (2 * length),
  );
  return (
    deviation <= ROUNDING * range ||
    (length >= 3 * SHORTEST_REST && deviation <= FLAT * range && deviation <= 2 * noise + 1e-3 * range)
  );
}

/** A coarse signal that swings about zero starts there by chance, and then it is there again later. */
function leavesZero({ values, range }: Trace): boolean {
  const leaves = values.findIndex((value) => Math.abs(value) > FLAT * range);
  const isZero = (value: number): boolean => Math.abs(value) <= ROUNDING * range;
  return leaves > 0 && isZero(values[0]) && !values.subarray(leaves).includes(0);
}

export function guessStart(record: Pick<SampledRecord, 'inputs' | 'outputs'>): StartGuess {
  const [inputs, outputs] = [record.inputs.map(traceOf), record.outputs.map(traceOf)];
  const all = [...inputs, ...outputs];
  const lead = leadIn(inputs);
  if (lead >= SHORTEST_REST && all.every((trace) => isStill(trace, lead))) {
    const offset = all.some(({ values, range }) => {
      const { mean, deviation } = statistics(values.subarray(0, lead));
      return Math.abs(mean) > (4 * deviation) / Math.sqrt(lead) + ROUNDING * range;
    });
    return { atRest: true, offset };
  }
  const isStep = inputs.every(({ range }) => range === 0);
  const startsLow = ({ values, range }: Trace): boolean => Math.abs(values[0]) <= FLAT * range;
  if (outputs.every(isStep ? startsLow : leavesZero)) return { atRest: true, offset: false };
  const offset = all.some(({ values }) => {
    const { mean, deviation } = statistics(values);
    return Math.abs(mean) > deviation * Math.max(0.25, 3 / Math.sqrt(values.length));
  });
  return { atRest: false, offset };
}
