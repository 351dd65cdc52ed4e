// Long complex vectors, with the parts apart so that a real solver can take each. Entries are far from overflow.
import { type Complex, conj, mul, scale, sub, ZERO } from './complex';

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function zeroVector(length: number): ComplexVector {
  const both = new Float64Array(2 * length);
  return { re: both.subarray(0, length), im: both.subarray(length) };
}

/** A view, not a copy. */
export const tailOf = ({ re, im }: ComplexVector, from: number): ComplexVector => ({
  re: re.subarray(from),
  im: im.subarray(from),
});

const copyOf = ({ re, im }: ComplexVector): ComplexVector => ({ re: re.slice(), im: im.slice() });

/** Σ conj(a) b. */
export function inner(a: ComplexVector, b: ComplexVector): Complex {
  let [re, im] = [0, 0];
  for (let k = 0; k < a.re.length; k++) {
    re += a.re[k] * b.re[k] + a.im[k] * b.im[k];
    im += a.re[k] * b.im[k] - a.im[k] * b.re[k];
  }
  return [re, im];
}

/** The Euclidean norm of every `step`-th entry from `from` on. */
export function lengthOf({ re, im }: ComplexVector, from = 0, step = 1): number {
  let sum = 0;
  for (let k = from; k < re.length; k += step) sum += re[k] * re[k] + im[k] * im[k];
  return Math.sqrt(sum);
}

/** Adds `factor` times `source` to every `step`-th entry of `target` from `from` on. */
export function addMultiple(target: ComplexVector, [p, q]: Complex, source: ComplexVector, from = 0, step = 1): void {
  if (p === 0 && q === 0) return;
  for (let k = 0, to = from; k < source.re.length; k++, to += step) {
    target.re[to] += p * source.re[k] - q * source.im[k];
    target.im[to] += p * source.im[k] + q * source.re[k];
  }
}

/** Least squares against a few long columns B, by Gram-Schmidt: B S has orthonormal columns. */
export class ComplexLeastSquares {
  private readonly orthonormal: ComplexVector[] = [];
  /** The columns of S, which is upper triangular. */
  private readonly combinations: Complex[][] = [];

  constructor(columns: readonly ComplexVector[]) {
    columns.forEach((column, j) => {
      const rest = copyOf(column);
      let combination = columns.map((_, i): Complex => [i === j ? 1 : 0, 0]);
      // The second pass restores orthogonality where the first cancelled most of the column.
      for (let k = 0; k < 2 * j; k++) {
        const share = inner(this.orthonormal[k % j], rest);
        addMultiple(rest, scale(share, -1), this.orthonormal[k % j]);
        combination = combination.map((entry, i) => sub(entry, mul(share, this.combinations[k % j][i])));
      }
      const inverse = 1 / lengthOf(rest);
      for (const part of [rest.re, rest.im]) for (let k = 0; k < part.length; k++) part[k] *= inverse;
      this.orthonormal.push(rest);
      this.combinations.push(combination.map((entry) => scale(entry, inverse)));
    });
  }

  /** The x that minimises ‖target + B x‖. */
  cancelling(target: ComplexVector): Complex[] {
    let x = this.combinations.map(() => ZERO);
    this.orthonormal.forEach((column, k) => {
      const share = inner(column, target);
      x = x.map((entry, i) => sub(entry, mul(share, this.combinations[k][i])));
    });
    return x;
  }

  /** For each entry of x, the most that it changes when the target changes by a unit vector. */
  get sensitivities(): number[] {
    return this.combinations.map((_, i) =>
      Math.sqrt(this.combinations.reduce((sum, column) => sum + mul(column[i], conj(column[i]))[0], 0)),
    );
  }
}
