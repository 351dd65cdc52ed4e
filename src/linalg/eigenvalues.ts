import type { Complex } from './complex';
import { hessenberg } from './hessenberg';
import { largestEntry, type Matrix, requireFinite } from './matrix';
import { NO_PROGRESS, type Progress } from './progress';

/** An eigenvalue takes two or three sweeps. After each run of this many, an unrelated shift breaks any cycle. */
const PATIENCE = 10;
/** Past this many sweeps on one eigenvalue, the test for a negligible entry loosens, so that the loop must end. */
const STRICT_SWEEPS = 100;

/**
 * The eigenvalues of a real square matrix, by Francis's double-shift QR iteration on its balanced Hessenberg form.
 * A real one has an imaginary part of exactly 0. A complex one, upper half plane first, is followed by its exact
 * conjugate. (ml-matrix neither balances nor always ends.)
 */
export function eigenvalues(A: Matrix, progress: Progress = NO_PROGRESS): Complex[] {
  requireFinite(A, 'eigenvalues');
  const { H } = hessenberg(A);
  const unit = 2 ** Math.floor(Math.log2(largestEntry(H) || 1));
  for (const row of H) for (let j = 0; j < row.length; j++) row[j] /= unit;

  const found: Complex[] = [];
  for (let last = H.length - 1, sweeps = 0; last >= 0;) {
    const first = blockStart(H, last, Number.EPSILON * 2 ** Math.max(0, (sweeps - STRICT_SWEEPS) / PATIENCE));
    if (last - first >= 2) {
      sweep(H, first, last, shifts(H, last, ++sweeps));
      continue;
    }
    if (first === last) found.push([H[last][last], 0]);
    else found.push(...ofTwoByTwo(H[first][first], H[first][last], H[last][first], H[last][last]));
    progress('Finding eigenvalues', found.length / H.length);
    [last, sweeps] = [first - 1, 0];
  }
  return found.map(([re, im]) => [re * unit, im * unit]);
}

/** The first row of the unreduced block that ends at `last`. */
function blockStart(H: Float64Array[], last: number, tolerance: number): number {
  for (let k = last; k > 0; k--) {
    const beside = Math.abs(H[k - 1][k - 1]) + Math.abs(H[k][k]);
    if (Math.abs(H[k][k - 1]) > tolerance * (beside > tolerance ? beside : Math.abs(H[k - 1][k]) + tolerance)) continue;
    H[k][k - 1] = 0;
    return k;
  }
  return 0;
}

function ofTwoByTwo(a: number, b: number, c: number, d: number): [Complex, Complex] {
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    return [
      [d + half, root],
      [d + half, -root],
    ];
  }
  const larger = half + (half < 0 ? -root : root);
  return [
    [d + larger, 0],
    [larger === 0 ? d : d - (b * c) / larger, 0],
  ];
}

/** The next shift, which is used with its conjugate. */
function shifts(H: Float64Array[], last: number, sweeps: number): Complex {
  if (sweeps % PATIENCE === 0) {
    const size = Math.abs(H[last][last - 1]) + Math.abs(H[last - 1][last - 2]);
    return [H[last][last] + size * Math.cos(sweeps), size * Math.sin(sweeps)];
  }
  return ofTwoByTwo(H[last - 1][last - 1], H[last - 1][last], H[last][last - 1], H[last][last])[1];
}

/** One implicit QR step with the shifts re ± i im: chases a bulge down rows `first` to `last`. */
function sweep(H: Float64Array[], first: number, last: number, [re, im]: Complex): void {
  const [top, next] = [H[first], H[first + 1]];
  let x = (top[first] - re) ** 2 + im * im + top[first + 1] * next[first];
  let y = next[first] * (top[first] - re + (next[first + 1] - re));
  let z = next[first] * H[first + 2][first + 1];
  for (let k = first; k < last; k++) {
    const three = k + 2 <= last;
    const [r0, r1, r2] = [H[k], H[k + 1], H[three ? k + 2 : k + 1]];
    if (k > first) [x, y, z] = [r0[k - 1], r1[k - 1], three ? r2[k - 1] : 0];
    const size = x < 0 ? -Math.hypot(x, y, z) : Math.hypot(x, y, z);
    if (size === 0) continue;
    if (k > first) [r0[k - 1], r1[k - 1], r2[k - 1]] = [-size, 0, 0];
    const weight = (x + size) / size;
    const v1 = y / (x + size);
    const v2 = z / (x + size);
    for (let j = k; j <= last; j++) {
      const product = weight * (r0[j] + v1 * r1[j] + v2 * r2[j]);
      r0[j] -= product;
      r1[j] -= product * v1;
      r2[j] -= product * v2;
    }
    const third = three ? k + 2 : k + 1;
    for (let i = first, end = Math.min(last, k + 3); i <= end; i++) {
      const row = H[i];
      const product = weight * (row[k] + v1 * row[k + 1] + v2 * row[third]);
      row[k] -= product;
      row[k + 1] -= product * v1;
      row[third] -= product * v2;
    }
  }
}
