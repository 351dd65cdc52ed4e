import type { Matrix } from '../../linalg/matrix';

/** Regressors are made and summed this many samples at a time, which keeps them in the processor's cache. */
export const CHUNK = 256;
/** A state below this is set to zero, before it decays into the numbers that processors handle slowly. */
const VANISHED = 1e-40;

/** x[t+1] = A x + B d over a chunk at a time, where A is nearly triangular. Signals are rows of `CHUNK` samples. */
export class Filter {
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  /** For each row of A, its first nonzero column and the end of them. */
  private readonly spans: Int32Array;
  private readonly next: Float64Array;

  constructor(A: Matrix, B: Matrix) {
    this.A = Float64Array.from(A.flat());
    this.B = Float64Array.from(B.flat());
    this.spans = Int32Array.from(
      A.flatMap((row) => [
        Math.max(
          0,
          row.findIndex((entry) => entry !== 0),
        ),
        row.findLastIndex((entry) => entry !== 0) + 1,
      ]),
    );
    this.next = new Float64Array(A.length);
  }

  /** Advances `state` by `count` samples of the rows of `drivers`, writing each state's history to a row of `out`. */
  run(state: Float64Array, drivers: Float64Array, count: number, out: Float64Array): void {
    const { A, B, spans, next } = this;
    const n = state.length;
    const width = n && B.length / n;
    for (let t = 0; t < count; t++) {
      for (let i = 0; i < n; i++) {
        let total = 0;
        for (let j = 0; j < width; j++) total += B[i * width + j] * drivers[j * CHUNK + t];
        for (let k = spans[2 * i], end = spans[2 * i + 1], row = i * n; k < end; k++) total += A[row + k] * state[k];
        next[i] = total;
      }
      for (let i = 0; i < n; i++) {
        out[i * CHUNK + t] = state[i];
        state[i] = next[i];
      }
    }
    for (let i = 0; i < n; i++) if (Math.abs(state[i]) < VANISHED) state[i] = 0;
  }
}

/** Rows `first` to `first + count` of a block of signals. */
export const rowsOf = (block: Float64Array, first: number, count = 1): Float64Array =>
  block.subarray(first * CHUNK, (first + count) * CHUNK);

/** target = Σ weights[i] times row i of the block, added to `keep` times itself. */
export function combine(target: Float64Array, keep: number, weights: readonly number[], block: Float64Array): void {
  for (let t = 0; t < CHUNK; t++) target[t] *= keep;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    for (let t = 0, at = i * CHUNK; t < CHUNK; t++) target[t] += weight * block[at + t];
  }
}

/**
 * Adds the products of the block's rows from `first` on, over `count` samples, to the lower triangle of `sums`
 * (size x size). It works on three rows by three, so `size` is a multiple of 3.
 */
export function addProducts(sums: Float64Array, size: number, block: Float64Array, first: number, count: number): void {
  const start = first - (first % 3);
  for (let i = start; i < size; i += 3) {
    for (let j = start; j <= i; j += 3) {
      // prettier-ignore
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      for (let p = i * CHUNK, q = j * CHUNK, end = p + count; p < end; p++, q++) {
        const b0 = block[q];
        const b1 = block[q + CHUNK];
        const b2 = block[q + 2 * CHUNK];
        let a = block[p];
        s00 += a * b0;
        s01 += a * b1;
        s02 += a * b2;
        a = block[p + CHUNK];
        s10 += a * b0;
        s11 += a * b1;
        s12 += a * b2;
        a = block[p + 2 * CHUNK];
        s20 += a * b0;
        s21 += a * b1;
        s22 += a * b2;
      }
      addThree(sums, i * size + j, s00, s01, s02);
      addThree(sums, (i + 1) * size + j, s10, s11, s12);
      addThree(sums, (i + 2) * size + j, s20, s21, s22);
    }
  }
}

function addThree(sums: Float64Array, at: number, a: number, b: number, c: number): void {
  sums[at] += a;
  sums[at + 1] += b;
  sums[at + 2] += c;
}
