import { type Matrix, transpose } from '../../../linalg/matrix';
import { blocksOf } from '../../../linalg/schur';

/**
 * Regressors are made and summed this many samples at a time, which keeps them in the processor's cache.
 * It is a multiple of 8, but no power of two, at which all rows would compete for the same lines of the cache.
 */
export const CHUNK = 264;
/** A state below this is set to zero, before it decays into the numbers that processors handle slowly. */
const VANISHED = 1e-40;

/** x[t+1] = A x + B d over a chunk at a time, for an A in Schur form or its transpose. Signals are rows of `CHUNK`. */
export class Filter {
  /** The diagonal blocks, each after those that drive it, with their rows of A over the driving states. */
  private readonly stages: { states: number[]; from: number; couplings: number[][] }[];
  private readonly drives = new Float64Array(2 * CHUNK);

  constructor(
    private readonly A: Matrix,
    private readonly B: Matrix,
    shape: 'upper' | 'lower',
  ) {
    const blocks = shape === 'upper' ? blocksOf(A).reverse() : blocksOf(transpose(A));
    this.stages = blocks.map((states) => {
      const [from, to] = shape === 'upper' ? [states[0] + states.length, A.length] : [0, states[0]];
      return { states, from, couplings: states.map((i) => A[i].slice(from, to)) };
    });
  }

  /** Advances `state` by a chunk of the rows of `drivers`, writing each state's history to a row of `out`. */
  run(state: Float64Array, drivers: Float64Array, out: Float64Array): void {
    const { A, B, drives } = this;
    for (const { states, from, couplings } of this.stages) {
      states.forEach((i, k) => {
        combine(drives, k, 0, B[i] ?? [], drivers, 0);
        combine(drives, k, 1, couplings[k], out, from);
      });
      if (states.length === 1) advance(state, states[0], A[states[0]][states[0]], drives, out);
      else advancePair(state, states[0], A, drives, out);
    }
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < VANISHED) state[i] = 0;
  }
}

function advance(state: Float64Array, i: number, pole: number, drives: Float64Array, out: Float64Array): void {
  let x = state[i];
  for (let t = 0; t < CHUNK; t++) {
    out[i * CHUNK + t] = x;
    x = pole * x + drives[t];
  }
  state[i] = x;
}

function advancePair(state: Float64Array, i: number, A: Matrix, drives: Float64Array, out: Float64Array): void {
  // prettier-ignore
  const a = A[i][i], b = A[i][i + 1], c = A[i + 1][i], d = A[i + 1][i + 1];
  let x = state[i];
  let y = state[i + 1];
  for (let t = 0; t < CHUNK; t++) {
    out[i * CHUNK + t] = x;
    out[(i + 1) * CHUNK + t] = y;
    const next = a * x + (b * y + drives[t]);
    y = c * x + (d * y + drives[CHUNK + t]);
    x = next;
  }
  state[i] = x;
  state[i + 1] = y;
}

/** Rows `first` to `first + count` of a block of signals. */
export const rowsOf = (block: Float64Array, first: number, count = 1): Float64Array =>
  block.subarray(first * CHUNK, (first + count) * CHUNK);

/** Row `row` of `target` becomes `keep` times itself plus Σ weights[i] times row `from + i` of the block. */
// prettier-ignore
export function combine(
  target: Float64Array, row: number, keep: number, weights: readonly number[], block: Float64Array, from: number,
): void {
  for (let t = 0, to = row * CHUNK; t < CHUNK; t += 8, to += 8) {
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    if (keep !== 0) {
      s0 = keep * target[to]; s1 = keep * target[to + 1]; s2 = keep * target[to + 2]; s3 = keep * target[to + 3];
      s4 = keep * target[to + 4]; s5 = keep * target[to + 5]; s6 = keep * target[to + 6]; s7 = keep * target[to + 7];
    }
    for (let i = 0, at = from * CHUNK + t; i < weights.length; i++, at += CHUNK) {
      const w = weights[i];
      s0 += w * block[at]; s1 += w * block[at + 1]; s2 += w * block[at + 2]; s3 += w * block[at + 3];
      s4 += w * block[at + 4]; s5 += w * block[at + 5]; s6 += w * block[at + 6]; s7 += w * block[at + 7];
    }
    target[to] = s0; target[to + 1] = s1; target[to + 2] = s2; target[to + 3] = s3;
    target[to + 4] = s4; target[to + 5] = s5; target[to + 6] = s6; target[to + 7] = s7;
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
