import { abs, type Complex, div, ONE } from '../../linalg/complex';
import type { Cascade } from './cascade';
import { resolve, seriesOf } from './series';

// The barrier that keeps a descent's poles away from the unit circle.
const freePoles = ({ free }: Cascade): Complex[] =>
  free.flatMap(({ pole: [re, im], a }): Complex[] => a.map((_, k) => [re, k === 0 ? im : -im]));

/** -Σ ln |1 - p q| over all pairs of free poles: smooth in K, and unbounded at the unit circle. */
export function crowding(cascade: Cascade): number {
  const poles = freePoles(cascade);
  let total = 0;
  for (const [a, b] of poles)
    for (const [c, d] of poles) total -= Math.log((1 - a * c + b * d) ** 2 + (a * d + b * c) ** 2) / 2;
  return total;
}

/** Its derivative in K, which is -2 Σ C (zI - A)⁻¹ at z = 1 / p. */
export function crowdingSlope(cascade: Cascade): number[] {
  const mirrors = freePoles(cascade).flatMap((pole) => (abs(pole) > 1e-12 ? [div(ONE, pole)] : []));
  const columns = resolve(cascade.A, cascade.C, seriesOf(mirrors)).slice(0, cascade.freeStates);
  return cascade.C.flatMap((_, output) => columns.map((column) => -2 * column[output].re.reduce((a, b) => a + b, 0)));
}
