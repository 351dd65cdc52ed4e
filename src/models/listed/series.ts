import type { Complex } from '../../linalg/complex';
import type { ComplexVector } from '../../linalg/complex-vector';
import type { Matrix } from '../../linalg/matrix';
import { blocksOf } from '../../linalg/schur';

/** One complex number for each of many points. */
export type Series = ComplexVector;

/** A vector at each point. An entry that is zero at all of them is left out. */
export type Signal = (Series | undefined)[];

/** `[state][output]`: the columns of C (zI - A)⁻¹ at each point, or one of their Taylor coefficients. */
export type Columns = Series[][];

/** A search makes millions of short series, so they are cut from slabs of this many numbers, which is far cheaper. */
const SLAB = 2 ** 14;
let spare = new Float64Array(0);
let used = 0;

function blank(length: number): Float64Array {
  if (used + length > spare.length) [spare, used] = [new Float64Array(Math.max(SLAB, length)), 0];
  return spare.subarray(used, (used += length));
}

export function constant(length: number, value = 0): Series {
  return { re: value === 0 ? blank(length) : blank(length).fill(value), im: blank(length) };
}

export const seriesOf = (values: readonly Complex[]): Series => ({
  re: Float64Array.from(values, ([re]) => re),
  im: Float64Array.from(values, ([, im]) => im),
});

export const entryOf = ({ re, im }: Series, k: number): Complex => [re[k], im[k]];

/** target += factor * source, over the points of `target`. */
export function addMultiple({ re, im }: Series, factor: number, source: Series): void {
  const [sourceRe, sourceIm] = [source.re, source.im];
  for (let k = 0; k < re.length; k++) {
    re[k] += factor * sourceRe[k];
    im[k] += factor * sourceIm[k];
  }
}

export function multiple(factor: number, source: Series): Series {
  const result = constant(source.re.length);
  addMultiple(result, factor, source);
  return result;
}

/** target += a b, or with `sign` -1, conj(a) b, over the points of `target`. */
export function addProduct({ re, im }: Series, a: Series, b: Series, sign: 1 | -1 = 1): void {
  const [aRe, aIm, bRe, bIm] = [a.re, a.im, b.re, b.im];
  for (let k = 0; k < re.length; k++) {
    // prettier-ignore
    const p = aRe[k], q = sign * aIm[k], r = bRe[k], s = bIm[k];
    re[k] += p * r - q * s;
    im[k] += p * s + q * r;
  }
}

/**
 * X with X (zI - A) = C at each point, for an A in Schur form. Given the `previous` Taylor coefficient of X, it is the
 * next one instead, which solves X (zI - A) = -previous.
 */
export function resolve(A: Matrix, C: Matrix, z: Series, previous?: Columns): Columns {
  const columns: Columns = [];
  for (const block of blocksOf(A)) {
    const known = block.map((j) =>
      C.map((row, output) => {
        const total = constant(z.re.length, previous ? 0 : row[j]);
        if (previous) addMultiple(total, -1, previous[j][output]);
        for (let i = 0; i < block[0]; i++) addMultiple(total, A[i][j], columns[i][output]);
        return total;
      }),
    );
    const [j] = block;
    known[0].forEach((first, output) => {
      if (block.length === 1) divide(first, z, A[j][j]);
      else dividePair(first, known[1][output], z, [A[j][j], A[j][j + 1], A[j + 1][j], A[j + 1][j + 1]]);
    });
    columns.push(...known);
  }
  return columns;
}

/** x /= z - pole. */
function divide({ re, im }: Series, z: Series, pole: number): void {
  for (let k = 0; k < re.length; k++) {
    const p = z.re[k] - pole;
    const q = z.im[k];
    const inverse = 1 / (p * p + q * q);
    const x = re[k];
    re[k] = (x * p + im[k] * q) * inverse;
    im[k] = (im[k] * p - x * q) * inverse;
  }
}

/** [x y] times the inverse of zI - [a b; c d], in place. */
function dividePair(x: Series, y: Series, z: Series, [a, b, c, d]: number[]): void {
  for (let k = 0; k < x.re.length; k++) {
    const p = z.re[k] - a;
    const s = z.re[k] - d;
    const q = z.im[k];
    const detRe = p * s - q * q - b * c;
    const detIm = q * (p + s);
    const inverse = 1 / (detRe * detRe + detIm * detIm);
    const xRe = x.re[k] * s - x.im[k] * q + y.re[k] * c;
    const xIm = x.re[k] * q + x.im[k] * s + y.im[k] * c;
    const yRe = y.re[k] * p - y.im[k] * q + x.re[k] * b;
    const yIm = y.re[k] * q + y.im[k] * p + x.im[k] * b;
    x.re[k] = (xRe * detRe + xIm * detIm) * inverse;
    x.im[k] = (xIm * detRe - xRe * detIm) * inverse;
    y.re[k] = (yRe * detRe + yIm * detIm) * inverse;
    y.im[k] = (yIm * detRe - yRe * detIm) * inverse;
  }
}

/** For each input in `signals`, the outputs Σ input[a] Σ gains[a][i] columns[i]. */
export function respond(
  columns: Columns,
  gains: Matrix,
  signals: Signal[],
  outputs: number,
  length: number,
): Series[][] {
  const silence = (): Series[] => Array.from({ length: outputs }, () => constant(length));
  const responses = signals.map(silence);
  gains.forEach((gain, a) => {
    const transfer = silence();
    gain.forEach((entry, i) => columns[i]?.forEach((column, output) => addMultiple(transfer[output], entry, column)));
    signals.forEach((signal, k) => {
      const input = signal[a];
      if (input) transfer.forEach((entry, output) => addProduct(responses[k][output], entry, input));
    });
  });
  return responses;
}
