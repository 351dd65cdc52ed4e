// Whether a record starts at rest, and whether its signals sit at an operating point.
import type { SampledRecord } from '../../moments/types';
import { findExtremes } from '../records/signal';
import { LAGS, predictionError, WINDOW } from './prediction';

export interface StartGuess {
  atRest: boolean;
  offset: boolean;
}

/** As shares of a signal's range: rounding, the noise on a flat stretch, and a change that is meant. */
const ROUNDING = 1e-9;
const FLAT = 0.02;
const MOVED = 0.1;
const SHORTEST_REST = 3;
/** How many times the usual squared error the first samples may be off. */
const SURPRISE = 10;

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
  if (deviation <= ROUNDING * range) return true;
  if (length < 3 * SHORTEST_REST || deviation > FLAT * range) return false;
  const changes = lead.subarray(1).map((value, i) => value - lead[i]);
  const flickers = changes.filter((change) => change !== 0).length <= 2;
  return flickers || deviation <= 1.5 * statistics(changes).deviation;
}

/**
 * Whether an output starts at zero because the system did, and not by chance or because its first sample was
 * subtracted: zeros in front of the record then obey the same recurrence as the rest.
 */
function startsFromZero({ values, range }: Trace, inputs: Trace[]): boolean {
  if (Math.abs(values[0]) > ROUNDING * range || values.length < 10 * LAGS) return false;
  const signals = [values, ...inputs.map((input) => input.values)].map((signal) => signal.subarray(0, WINDOW));
  const padded = signals.map((signal) => Float64Array.of(...new Float64Array(LAGS), ...signal));
  // The inputs are taken a sample ahead, so that they may act at once.
  const [plain, fromRest] = [signals, padded].map(([output, ...rest]) =>
    predictionError(output, [output, ...rest.map((input) => input.subarray(1))]),
  );
  return fromRest - plain <= (SURPRISE * LAGS * plain) / signals[0].length;
}

/** Constant, or so from its second sample on after starting at zero, as a simulator's step is. */
const isStepAtStart = ({ values }: Trace): boolean =>
  (values[0] === 0 || values[0] === values[1]) && values.subarray(1).every((value) => value === values[1]);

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
  const isStep = inputs.every(isStepAtStart);
  const startsLow = ({ values, range }: Trace): boolean => Math.abs(values[0]) <= FLAT * range;
  const isFromZero = (output: Trace): boolean => (isStep ? startsLow(output) : startsFromZero(output, inputs));
  if (outputs.every(isFromZero)) return { atRest: true, offset: false };
  const offset = all.some(({ values }) => {
    const { mean, deviation } = statistics(values);
    return Math.abs(mean) > deviation * Math.max(0.25, 3 / Math.sqrt(values.length));
  });
  return { atRest: false, offset };
}
