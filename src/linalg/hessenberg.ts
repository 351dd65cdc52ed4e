import { addScaled, type Matrix } from './matrix';
import { reflect, reflector } from './qr';

/** Balancing settles in a few sweeps, but a triangular matrix would be scaled without end. */
const BALANCING_SWEEPS = 30;

/** Scales A in place to S⁻¹ A S, with powers of two that make each row about as large as its column. Returns S. */
function balance(A: Float64Array[]): number[] {
  const scales = A.map(() => 1);
  for (let sweep = 0, changed = true; changed && sweep < BALANCING_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < A.length; i++) {
      // Counting the diagonal keeps a nearly triangular matrix from being scaled to extremes.
      let [row, column] = [0, 0];
      for (let j = 0; j < A.length; j++) {
        row += Math.abs(A[i][j]);
        column += Math.abs(A[j][i]);
      }
      if (row === 0 || column === 0) continue;
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < 0.9 * (column + row))) continue;
      for (let j = 0; j < A.length; j++) {
        if (j === i) continue;
        A[i][j] /= factor;
        A[j][i] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

/** H = T⁻¹ A T is zero below its first subdiagonal. T is a scaling followed by reflections. */
export interface Hessenberg {
  H: Float64Array[];
  /** T⁻¹ b. */
  column(b: readonly number[]): Float64Array;
  /** c T. */
  row(c: readonly number[]): Float64Array;
}

/** The balanced Hessenberg form of a square matrix, in O(n³). */
export function hessenberg(A: Matrix): Hessenberg {
  const n = A.length;
  const H = A.map((row) => Float64Array.from(row));
  const scales = balance(H);
  const steps: { v: Float64Array; from: number }[] = [];
  for (let from = 1; from < n - 1; from++) {
    const below = H.slice(from);
    const column = below.map((row) => row[from - 1]);
    if (column.every((entry, i) => i === 0 || entry === 0)) continue;
    const v = reflector(column);
    const combined = new Float64Array(n);
    below.forEach((row, i) => addScaled(combined, v[i], row));
    below.forEach((row, i) => {
      addScaled(row, -2 * v[i], combined);
      if (i > 0) row[from - 1] = 0;
    });
    for (const row of H) reflect(v, row, from);
    steps.push({ v, from });
  }
  const reflected = (x: Float64Array): Float64Array => {
    for (const { v, from } of steps) reflect(v, x, from);
    return x;
  };
  return {
    H,
    column: (b) => reflected(Float64Array.from(b, (entry, i) => entry / scales[i])),
    row: (c) => reflected(Float64Array.from(c, (entry, i) => entry * scales[i])),
  };
}
