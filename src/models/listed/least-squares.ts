import { cholesky, solveLower } from '../../linalg/cholesky';
import { dot, type Matrix, transpose } from '../../linalg/matrix';

/** Rounding leaves a Gram matrix this far from positive definite, relative to its diagonal. */
const GRAM_ROUNDING = 1e-14;

/**
 * min |R x + r|², kept triangular. Rows join by Givens rotations, which lose nothing when some rows weigh 10¹² times
 * as much as others, as matching conditions do beside a fit; normal equations would lose the light rows altogether.
 */
export class Triangle {
  /** [R r] by rows. */
  private constructor(private readonly rows: Float64Array[]) {}

  /** For the cost x' gram x + 2 gradient' x; undefined unless `gram` is finite and positive semidefinite. */
  static of(gram: Matrix, gradient: number[]): Triangle | undefined {
    for (let shift = GRAM_ROUNDING; shift < 1e-6; shift *= 100) {
      gram.forEach((row, i) => (row[i] = row[i] * (1 + shift) || 1));
      const L = cholesky(gram);
      if (!L) continue;
      const rest = solveLower(L, gradient);
      return new Triangle(transpose([...L, rest]).map((row) => new Float64Array(row)));
    }
    return undefined;
  }

  /** Adds (a'x + b)² to the cost, for `row` = [a b], which is overwritten. */
  add(row: Float64Array): void {
    const end = row.length;
    for (let k = 0; k < end - 1; k++) {
      if (row[k] === 0) continue;
      const own = this.rows[k];
      const size = Math.sqrt(own[k] * own[k] + row[k] * row[k]);
      const cos = own[k] / size;
      const sin = row[k] / size;
      for (let j = k; j < end; j++) {
        const entry = own[j];
        own[j] = cos * entry + sin * row[j];
        row[j] = cos * row[j] - sin * entry;
      }
    }
  }

  /** The problem in the unknowns from `first` on, with those before at their best, and Σ (weight x)² added. */
  reduced(first: number, weights: readonly number[] = []): Triangle {
    const rest = new Triangle(this.rows.slice(first).map((row) => row.slice(first)));
    weights.forEach((weight, k) => {
      const row = new Float64Array(weights.length + 1);
      row[k] = weight;
      rest.add(row);
    });
    return rest;
  }

  solve(): number[] {
    const n = this.rows.length;
    const x = new Array<number>(n).fill(0);
    for (let i = n - 1; i >= 0; i--) {
      const row = this.rows[i];
      let rest = -row[n];
      for (let j = i + 1; j < n; j++) rest -= row[j] * x[j];
      x[i] = rest / row[i];
    }
    return x;
  }

  /** How much lower the cost is at x than at 0. */
  gain(x: readonly number[]): number {
    return this.rows.reduce((total, row) => {
      const change = dot(x, row);
      return total - change * (change + 2 * row[x.length]);
    }, 0);
  }
}
