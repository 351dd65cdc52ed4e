import { cholesky, solveLower, solveLowerTransposed } from '../../../linalg/cholesky';
import { dot, type Matrix, multiply } from '../../../linalg/matrix';

/** The share of each regressor that counts as rounding in the normal equations. */
export const GRAM_ROUNDING = 1e-14;

interface Elimination {
  /** The Gram matrix of the other columns, less what the first ones explain. */
  rest: Matrix;
  /** The coefficients of the first columns that best cancel this combination of the others. */
  solve(others: number[]): number[];
}

/** Eliminates the first `count` columns of a least-squares problem; undefined if that fails. */
export function eliminate(gram: Matrix, count: number, ridge: number): Elimination | undefined {
  const head = gram.slice(0, count).map((row, i) => row.with(i, row[i] * (1 + GRAM_ROUNDING * count) + ridge));
  const L = cholesky(head);
  if (!L) return undefined;
  const parts = gram.slice(count).map((row) => solveLower(L, row));
  return {
    rest: parts.map((left, i) => parts.map((right, j) => gram[count + i][count + j] - dot(left, right))),
    solve: (others) => solveLowerTransposed(L, multiply([others], parts, count)[0]).map((entry) => -entry),
  };
}
