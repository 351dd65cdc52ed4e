import { range } from '../linalg/matrix';
import { MAX_MODEL_ORDER } from './limits';
import type { ModelFinding } from './types';

export interface OrderChoice {
  order: number;
  reason: string;
  findings: ModelFinding[];
}

export const askedOrder = (order: number): OrderChoice => ({
  order,
  reason: 'The order that was asked for.',
  findings: [],
});

/** The first order from `low` to `high` that passes a test which, once passed, stays passed; `high` if none does. */
export function firstOrder(low: number, high: number, passes: (order: number) => boolean): number {
  for (let stride = 1; low < high; stride *= 2) {
    const middle = Math.min(low + stride - 1, (low + high) >> 1);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return high;
}

/** At most about `count` evenly spaced orders from `lowest` to `highest`, among them `order`. */
export function ordersAround(order: number, lowest: number, highest: number, count: number): number[] {
  const span = Math.max(order, Math.min(highest, MAX_MODEL_ORDER)) - lowest + 1;
  const stride = Math.ceil(span / count);
  return range(span, lowest).filter((other) => (other - order) % stride === 0);
}
