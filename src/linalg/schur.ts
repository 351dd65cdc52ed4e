import type { Complex } from './complex';
import { eigenvalues } from './eigenvalues';
import { identity, largestEntry, type Matrix, requireFinite, transpose } from './matrix';
import { NO_PROGRESS, type Progress } from './progress';
import { reflector } from './qr';

/** After each run of this many sweeps on one block, an unrelated shift breaks any cycle. */
const PATIENCE = 10;
/** Past this many sweeps, the test for a negligible entry loosens, so that the loop must end. */
const STRICT_SWEEPS = 100;

/** A = Q T Q' with an orthogonal Q. T is upper triangular, but for a 2 x 2 diagonal block a complex pair. */
export interface Schur {
  T: Matrix;
  Q: Matrix;
}

/** The real Schur form, by Francis's iteration. Leading columns that already have the form are left exactly alone. */
export function schur(A: Matrix, progress: Progress = NO_PROGRESS): Schur {
  requireFinite(A, 'a Schur form');
  const n = A.length;
  const T = A.map((row) => row.slice());
  const basis = identity(n);
  /** Reflects the coordinates from `from` on so as to turn x onto the first of them. */
  const turn = (x: number[], from: number, lastRow: number): void => {
    const v = reflector(x);
    reflectRows(T, v, from, Math.max(0, from - 1));
    reflectRows(basis, v, from, 0);
    reflectColumns(T, v, from, Math.min(lastRow, n - 1));
  };
  const clearBelow = (k: number, end: number, lastRow: number): void => {
    const column = T.slice(k + 1, end).map((row) => row[k]);
    if (column.every((entry, i) => i === 0 || entry === 0)) return;
    turn(column, k + 1, lastRow);
    for (let i = k + 2; i < end; i++) T[i][k] = 0;
  };
  for (let k = 0; k < n - 2; k++) {
    progress('Finding poles');
    clearBelow(k, n, n);
  }

  const size = largestEntry(T);
  for (let last = n - 1, sweeps = 0; last > 0; ) {
    const negligible = size * Number.EPSILON * 2 ** Math.max(0, (sweeps - STRICT_SWEEPS) / PATIENCE);
    let first = last;
    while (first > 0 && Math.abs(T[first][first - 1]) > negligible) first--;
    if (first > 0) T[first][first - 1] = 0;
    if (last - first >= 2) {
      progress('Finding poles');
      turn(shiftedColumn(T, first, last, ++sweeps), first, Math.min(first + 3, last));
      for (let k = first; k < last - 1; k++) clearBelow(k, Math.min(k + 4, last + 1), Math.min(k + 4, last));
      continue;
    }
    const eigenvector = first < last && realEigenvector(T, first);
    if (eigenvector) {
      turn(eigenvector, first, last);
      T[last][first] = 0;
    }
    [last, sweeps] = [first - 1, 0];
  }
  return { T, Q: transpose(basis) };
}

/** The Schur form of A' from that of A: reversing the states makes T' upper triangular again. */
export function transposedSchur({ T, Q }: Schur): Schur {
  const flipped = transpose(T).map((row) => row.reverse());
  return { T: flipped.reverse(), Q: Q.map((row) => row.toReversed()) };
}

/** The indices of each diagonal block of T. */
export function blocksOf(T: Matrix): number[][] {
  const blocks: number[][] = [];
  T.forEach((row, i) => (i > 0 && row[i - 1] !== 0 ? blocks[blocks.length - 1].push(i) : blocks.push([i])));
  return blocks;
}

export const submatrix = (A: Matrix, rows: number[], columns: number[]): Matrix =>
  rows.map((i) => columns.map((j) => A[i][j]));

/** The eigenvalue of a diagonal block; of a pair, the one in the upper half plane. */
export const blockEigenvalue = (T: Matrix, block: number[]): Complex => eigenvalues(submatrix(T, block, block))[0];

function reflectRows(M: Matrix, v: Float64Array, from: number, firstColumn: number): void {
  const n = M.length;
  if (v.length === 3) {
    const [a, b, c, v0, v1, v2] = [M[from], M[from + 1], M[from + 2], v[0], v[1], v[2]];
    for (let j = firstColumn; j < n; j++) {
      const product = 2 * (v0 * a[j] + v1 * b[j] + v2 * c[j]);
      a[j] -= product * v0;
      b[j] -= product * v1;
      c[j] -= product * v2;
    }
    return;
  }
  for (let j = firstColumn; j < n; j++) {
    let product = 0;
    for (let i = 0; i < v.length; i++) product += 2 * v[i] * M[from + i][j];
    for (let i = 0; i < v.length; i++) M[from + i][j] -= product * v[i];
  }
}

function reflectColumns(M: Matrix, v: Float64Array, from: number, lastRow: number): void {
  for (let i = 0; i <= lastRow; i++) {
    const row = M[i];
    let product = 0;
    for (let j = 0; j < v.length; j++) product += 2 * v[j] * row[from + j];
    for (let j = 0; j < v.length; j++) row[from + j] -= product * v[j];
  }
}

/** The first column of (T - s)(T - t), where the shifts s and t are the eigenvalues of the block's last two rows. */
function shiftedColumn(T: Matrix, first: number, last: number, sweeps: number): number[] {
  let [a, d, cross] = [T[last - 1][last - 1], T[last][last], T[last - 1][last] * T[last][last - 1]];
  if (sweeps % PATIENCE === 0) {
    const size = Math.abs(T[last][last - 1]) + Math.abs(T[last - 1][last - 2]);
    a = d += size * Math.cos(sweeps);
    cross = -((size * Math.sin(sweeps)) ** 2);
  }
  const [corner, below] = [T[first][first], T[first + 1][first]];
  return [
    (corner - a) * (corner - d) - cross + T[first][first + 1] * below,
    below * (corner - a + (T[first + 1][first + 1] - d)),
    below * T[first + 2][first + 1],
  ];
}

/** An eigenvector of the 2 x 2 block at row k, if its eigenvalues are real. */
function realEigenvector(T: Matrix, k: number): number[] | undefined {
  const half = (T[k][k] - T[k + 1][k + 1]) / 2;
  const discriminant = half * half + T[k][k + 1] * T[k + 1][k];
  if (discriminant < 0) return undefined;
  return [half + (half < 0 ? -1 : 1) * Math.sqrt(discriminant), T[k + 1][k]];
}
