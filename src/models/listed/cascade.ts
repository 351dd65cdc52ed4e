import { cholesky, solveLower } from '../../linalg/cholesky';
import { abs, type Complex } from '../../linalg/complex';
import { solve } from '../../linalg/dense';
import { eigenvalues } from '../../linalg/eigenvalues';
import {
  identity,
  largestEntry,
  type Matrix,
  multiply,
  range,
  scaled,
  submatrix,
  sum,
  transpose,
  zeros,
} from '../../linalg/matrix';
import { QR } from '../../linalg/qr';
import { blocksOf, ownSchur, schur } from '../../linalg/schur';
import { stein } from '../../linalg/stein';

/** A pole nearer to the unit circle than this is slower than any record can show, and does not count as stable. */
const STABLE_MARGIN = 1e-9;
/** The section of an unstable pole is scaled as that of a stable stand-in, at least this far inside the circle. */
const STAND_IN_MARGIN = 1e-2;
/** A mirrored pole stays this far inside the circle. */
const MIRROR_MARGIN = 1e-7;

/**
 * A real pole or a conjugate pair: x[t+1] = a x + b v and y = c x + d v, where v is the output of the next section.
 * For a stable pole [a b; c d] is orthogonal; for any other [standIn b; c d] is.
 */
export interface Section {
  pole: Complex;
  a: Matrix;
  b: Matrix;
  c: Matrix;
  d: Matrix;
  standIn: Matrix;
}

export const isStable = (pole: Complex): boolean => abs(pole) < 1 - STABLE_MARGIN;

/** The section with the poles of `block`, seen at the outputs as `seen`; its state is `toState` times the block's. */
function sectionOf(
  block: Matrix,
  seen: Matrix,
  pole = eigenvalues(block)[0],
): (Section & { toState: Matrix }) | undefined {
  const shrink = isStable(pole) ? 1 : Math.min(1 / abs(pole), 1 - STAND_IN_MARGIN) / abs(pole);
  const form = ownSchur(transpose(scaled(block, shrink)));
  const L = cholesky(stein(form, transpose(seen), form, transpose(seen)));
  if (!L) return undefined;
  const toState = transpose(L);
  const [a, c] = [multiply(toState, block), seen].map((M) => M.map((row) => solveLower(L, row)));
  if (a.length === 1) a[0][0] = block[0][0];
  const standIn = scaled(a, shrink);
  const qr = new QR(transpose([...standIn, ...c]));
  const axes = identity(a.length + c.length).slice(a.length);
  const rest = transpose(axes.map((axis) => qr.rotateBack(axis)));
  return { pole, a, b: rest.slice(0, a.length), c, d: rest.slice(a.length), standIn, toState };
}

/** The section of a pole, with its conjugate, seen in one real direction. */
export function plainSection([re, im]: Complex, direction: number[]): Section | undefined {
  const coupling = Math.max(Math.abs(im), Math.abs(1 - Math.hypot(re, im)));
  const pair = [
    [re, coupling],
    [(-im * im) / coupling, re],
  ];
  const seen = direction.map((entry) => (im === 0 ? [entry] : [entry, 0]));
  return sectionOf(im === 0 ? [[re]] : pair, seen, [re, Math.abs(im)]);
}

/**
 * A model's poles and their output directions, as sections in series, the free ones first and the prescribed ones
 * last. A is then in Schur form with the poles on its diagonal, and if they are stable the columns of C (zI - A)⁻¹
 * are orthonormal in H2, however they cluster or repeat.
 */
export class Cascade {
  readonly A: Matrix;
  readonly C: Matrix;
  /** The number of states of the free sections. */
  readonly freeStates: number;

  private constructor(
    readonly free: readonly Section[],
    readonly fixed: readonly Section[],
    readonly outputs: number,
  ) {
    this.freeStates = free.reduce((total, { a }) => total + a.length, 0);
    let A: Matrix = [];
    let C = zeros(outputs, 0);
    for (const { a, b, c, d } of [...free, ...fixed].reverse()) {
      const [driven, passed] = [multiply(b, C), multiply(d, C)];
      A = [...a.map((row, i) => row.concat(driven[i])), ...A.map((row) => a.map(() => 0).concat(row))];
      C = c.map((row, i) => row.concat(passed[i]));
    }
    [this.A, this.C] = [A, C];
  }

  /** Undefined if a section is. */
  static of(free: (Section | undefined)[], fixed: (Section | undefined)[], outputs: number): Cascade | undefined {
    const complete = (sections: (Section | undefined)[]): sections is Section[] => !sections.includes(undefined);
    return complete(free) && complete(fixed) ? new Cascade(free, fixed, outputs) : undefined;
  }

  /** Whether the free poles are. */
  get stable(): boolean {
    return this.free.every(({ pole }) => isStable(pole));
  }

  /** With each unstable free pole p moved to 1 / conj(p), which keeps the denominator's magnitude on the circle. */
  mirrored(): Cascade | undefined {
    if (this.stable) return this;
    const free = this.free.map((section) => {
      const radius = abs(section.pole);
      if (isStable(section.pole)) return section;
      return sectionOf(scaled(section.a, Math.min(1 / radius, 1 - MIRROR_MARGIN) / radius), section.c);
    });
    return Cascade.of(free, [...this.fixed], this.outputs);
  }

  /**
   * The cascade of A - K C, where K has a row for each free state. `turns` has a row for each prescribed state, which
   * is added to its column of C. Undefined if the outputs would no longer see every state.
   */
  moved(K: Matrix, turns: Matrix): Cascade | undefined {
    const { freeStates, fixed, outputs } = this;
    const C = this.C.map((row, i) => row.map((entry, j) => entry + (turns[j - freeStates]?.[i] ?? 0)));
    const top = sum(this.A.slice(0, freeStates), multiply(K, C), -1);
    if (!Number.isFinite(largestEntry([...top, ...C]))) return undefined;
    const free = top.map((row) => row.slice(0, freeStates));
    if (outputs === 1) {
      const poles = eigenvalues(free).filter(([, im]) => im >= 0);
      const sections = poles.sort((a, b) => abs(b) - abs(a)).map((pole) => plainSection(pole, [1]));
      return Cascade.of(sections, [...fixed], 1);
    }
    const { T, Q } = schur(free);
    const tails = top.map((row) => row.slice(freeStates));
    const coupling = multiply(transpose(Q), tails);
    const sections = separate(
      [...T.map((row, i) => row.concat(coupling[i])), ...this.A.slice(freeStates)],
      C.map((row) => multiply([row.slice(0, freeStates)], Q)[0].concat(row.slice(freeStates))),
    );
    const count = blocksOf(T).length;
    return Cascade.of(sections.slice(0, count), sections.slice(count), outputs);
  }
}

/**
 * The sections of a pair (C, T) in Schur form, as in Hammarling's method. With T = [a t; 0 T₂] and C = [c C₂], adding
 * u times the later states to the first puts [t + u T₂ - a u; C₂ - c u] in the range of [b; d], which gives the next C.
 */
function separate(T: Matrix, outputRows: Matrix): (Section | undefined)[] {
  const blocks = blocksOf(T);
  const C = outputRows.map((row) => row.slice());
  const outputs = range(C.length);
  return blocks.map((own, index) => {
    const section = sectionOf(submatrix(T, own, own), submatrix(C, outputs, own));
    if (!section) return undefined;
    const { a, b, c, d, standIn, toState } = section;
    const [inside, outside] = [transpose([...standIn, ...c]), transpose([...b, ...d])];
    const both = [...a, ...c];
    const pivot = multiply(inside, both);
    // Holds [t + u T₂; C₂] over the columns of u that are known.
    const rows = [...multiply(toState, submatrix(T, own, range(T.length))), ...C.map((row) => row.slice())];
    for (const later of blocks.slice(index + 1)) {
      const entries = range(a.length).flatMap((i) => later.map((j) => [i, j]));
      const equations = entries.map(([i, j]) =>
        entries.map(([k, l]) => (j === l ? pivot[i][k] : 0) - standIn[k][i] * T[l][j]),
      );
      const known = entries.map(([i, j]) => [rows.reduce((total, row, k) => total + inside[i][k] * row[j], 0)]);
      const u = solve(equations, known);
      if (!u) return undefined;
      entries.forEach(([i, j], e) => {
        for (let l = later[0]; l < T.length; l++) rows[i][l] += u[e][0] * T[j][l];
        both.forEach((row, k) => (rows[k][j] -= row[i] * u[e][0]));
      });
    }
    multiply(outside, rows).forEach((row, i) => (C[i] = row));
    return section;
  });
}
