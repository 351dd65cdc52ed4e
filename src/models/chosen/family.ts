import type { Complex } from '../../linalg/complex';
import type { Progress } from '../../linalg/progress';
import type { ModelFinding, StateSpace } from '../types';
import type { Units } from './units';

export interface Fit {
  /** In the family's units. */
  system: StateSpace;
  /** As `OrderError.error`. */
  error: number;
  /** Where the model may match moments: the poles whose mirror images are those points, and the mirror's radius. */
  mirror: { poles: readonly Complex[]; radius: number };
  h2Error?: number;
  findings: ModelFinding[];
}

export interface OrderChoice {
  order: number;
  reason: string;
  findings: ModelFinding[];
}

/** The best model of each order, for one dataset and one wish as to poles and stability. */
export interface Family {
  readonly units: Units;
  /** No higher order can be told from this one. */
  readonly highest: number;
  fit(order: number, progress: Progress): Fit;
  /** The error after a short search, which is good enough to plot. */
  roughError(order: number, progress: Progress): number;
  /** The order for a tolerance or, without one, a sensible order. */
  choose(tolerance: number | undefined, progress: Progress): OrderChoice;
}

/** A share as a percentage of two digits. */
export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** The value under a key, computed on first use. Nothing is stored if the computation is cancelled. */
export function remembered<Key, Value>(
  cache: { has(key: Key): boolean; get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  compute: () => Value,
): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

export const cheapest = <Item extends { cost: number }>(items: readonly Item[]): Item =>
  items.reduce((best, item) => (item.cost < best.cost ? item : best));

/** The first order from `low` to `high` that passes a test which, once passed, stays passed; `high` if none does. */
export function firstOrder(low: number, high: number, passes: (order: number) => boolean): number {
  for (let stride = 1; low < high; stride *= 2) {
    const middle = Math.min(low + stride - 1, (low + high) >> 1);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return high;
}
