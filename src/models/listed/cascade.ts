import { abs } from '../../linalg/complex';
import { largestEntry, type Matrix, multiply, range, scaled, sum, transpose, zeros } from '../../linalg/matrix';
import { blocksOf, schur } from '../../linalg/schur';
import { isStable, type Section, sectionOf, separate, singleOutputSections } from './sections';

/** A mirrored pole stays this far inside the circle. */
const MIRROR_MARGIN = 1e-7;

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
    if (outputs === 1) return Cascade.of(singleOutputSections(free), [...fixed], 1);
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

/** How much each entry of a step counts: a pole's move is measured against its distance from the unit circle. */
export function metricOf({ free, fixed, outputs }: Cascade, turning: boolean): number[] {
  const each = free.flatMap(({ pole, a }) => a.map(() => 1 / Math.sqrt(Math.abs(1 - abs(pole) ** 2) + 1e-12)));
  const turns = fixed.flatMap(({ c }) => c[0].map(() => 1 / Math.hypot(...c.flat())));
  return [
    ...range(outputs).flatMap(() => each),
    ...(turning ? turns : []).flatMap((turn) => range(outputs).map(() => turn)),
  ];
}

/** The cascade after a step, which holds K by columns and then the turns. */
export function afterStep(cascade: Cascade, step: number[]): Cascade | undefined {
  const { freeStates: states, outputs } = cascade;
  const K = range(states).map((i) => range(outputs).map((output) => step[output * states + i]));
  const turns = range(step.length / outputs - states, states).map((i) => step.slice(i * outputs, (i + 1) * outputs));
  return cascade.moved(K, turns);
}
