import type { Progress } from '../../linalg/progress';
import { simplest, usualStep, type Steps } from './time-steps';

const SAMPLES_PER_REPORT = 2 ** 20;

/**
 * The step to resample at. A logger that drops samples keeps its own step, so that the others stay as they are. A
 * simulator crowds its steps at edges, so there the mean is taken, which keeps their number.
 */
export function naturalStep(times: Float64Array, { mean }: Steps): number {
  const usual = usualStep(times);
  const step = usual > mean / 2 && usual < 2 * mean ? usual : mean;
  return simplest(step, 1e-3 * step);
}

/** Linear interpolation at `count` even times. Of samples that share a time, the last counts. */
export function resample(
  times: Float64Array,
  values: Float64Array,
  { start, step, count }: { start: number; step: number; count: number },
  progress: Progress,
): Float64Array {
  const result = new Float64Array(count);
  const last = times.length - 1;
  // A time that only rounding sets apart from a sample's takes that sample as it is.
  const slack = 1e-9 * step;
  for (let i = 0, left = 0; i < count; i++) {
    if (i % SAMPLES_PER_REPORT === 0) progress('Resampling', i / count);
    const time = start + i * step;
    while (left < last && times[left + 1] <= time + slack) left++;
    const past = time - times[left];
    result[i] = values[left];
    if (left < last && past > slack) result[i] += (values[left + 1] - values[left]) * (past / (times[left + 1] - times[left]));
  }
  return result;
}
