// Which of two signals drives the other, judged from their samples.
import { LAGS, predictionError, WINDOW } from './prediction';

/** A stretch of both signals, from just before the first changes. */
function stretch(signals: Float64Array[]): Float64Array[] {
  const changes = signals.map((values) => values.findIndex((value) => value !== values[0]));
  const start = Math.max(0, Math.min(...changes) - WINDOW / 10);
  return signals.map((values) => {
    const part = values.subarray(start, start + WINDOW);
    const mean = part.reduce((sum, value) => sum + value, 0) / part.length;
    return part.map((value) => value - mean);
  });
}

/** How far the past of `cause` lowers the error of predicting `effect` from its own, as a logarithm (Granger's measure). */
const gain = (cause: Float64Array, effect: Float64Array): number =>
  Math.log(predictionError(effect, [effect]) / predictionError(effect, [effect, cause])) || 0;

/** Both gains, or zeros where there are too few samples to tell. */
export function influence(first: Float64Array, second: Float64Array): { forward: number; backward: number } {
  const [a, b] = stretch([first, second]);
  if (a.length !== b.length || a.length < 10 * LAGS || !Number.isFinite(a[0] + b[0]))
    return { forward: 0, backward: 0 };
  return { forward: gain(a, b), backward: gain(b, a) };
}

/** Whether a signal looks commanded: it changes by large jumps, and is held exactly between them or takes few values. */
export function isSwitched(values: Float64Array): boolean {
  const head = values.subarray(0, 100_000);
  const levels = new Set<number>();
  let [changes, brief, travelled, low, high] = [0, 0, 0, head[0], head[0]];
  for (let i = 1; i < head.length; i++) {
    if (head[i] === head[i - 1]) continue;
    changes++;
    if (head[i + 1] !== head[i]) brief++;
    travelled += Math.abs(head[i] - head[i - 1]);
    [low, high] = [Math.min(low, head[i]), Math.max(high, head[i])];
    if (levels.size < 4) levels.add(head[i]);
  }
  return travelled / changes > 0.15 * (high - low) && (levels.size < 4 || brief < 0.1 * changes);
}
