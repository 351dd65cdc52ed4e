import { type Matrix, zeros } from './matrix';

/** The lower triangular L with L L' = A, from A's lower triangle; undefined unless A is positive definite. */
export function cholesky(A: Matrix): Matrix | undefined {
  const L = zeros(A.length, A.length);
  for (let i = 0; i < A.length; i++) {
    const row = L[i];
    for (let j = 0; j <= i; j++) {
      const other = L[j];
      let rest = A[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      if (j < i) row[j] = rest / other[j];
      else if (rest > 0 && rest < Infinity) row[i] = Math.sqrt(rest);
      else return undefined;
    }
  }
  return L;
}

/** L⁻¹ b for a lower triangular L. */
export function solveLower(L: Matrix, b: readonly number[]): number[] {
  const x = b.slice(0, L.length);
  for (let i = 0; i < x.length; i++) {
    const row = L[i];
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= row[k] * x[k];
    x[i] = rest / row[i];
  }
  return x;
}

/** L'⁻¹ b for a lower triangular L. */
export function solveLowerTransposed(L: Matrix, b: readonly number[]): number[] {
  const x = b.slice(0, L.length);
  for (let i = x.length - 1; i >= 0; i--) {
    const row = L[i];
    const value = (x[i] /= row[i]);
    for (let k = 0; k < i; k++) x[k] -= row[k] * value;
  }
  return x;
}
