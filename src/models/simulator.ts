import { dot, type Matrix, multiply, power, transpose } from '../linalg/matrix';
import type { Progress } from '../linalg/progress';
import type { StateSpace } from './types';

/** About this many multiplications pass between two calls of `progress`. */
const WORK_BETWEEN_REPORTS = 2e6;

/**
 * Simulates K steps at a time, with K near the order n, which costs O(n) a sample in place of O(n²):
 * y[t+k] = C Aᵏ x + Σ h[k-j] u[t+j] with the impulse response h, and x[t+K] = Aᴷ x + Σ Aᴷ⁻¹⁻ʲ B u[t+j].
 */
export class Simulator {
  private readonly steps: number;
  /** `[output][k]`: the row that gives y[t+k] from the state and the block's inputs up to step k. */
  private readonly outputRows: Float64Array[][];
  /** The rows that give x[t+K] from the state and the block's inputs. */
  private readonly stateRows: Float64Array[];

  constructor({ A, B, C, D }: StateSpace) {
    const inputs = D[0].length;
    this.steps = Math.max(8, Math.ceil(A.length / Math.sqrt(inputs * C.length)));
    const seen: Matrix[] = [C];
    const reached: Matrix[] = [transpose(B, inputs)];
    const transposed = transpose(A);
    for (let k = 1; k < this.steps; k++) {
      seen.push(multiply(seen[k - 1], A));
      reached.push(multiply(reached[k - 1], transposed));
    }
    const impulse = [D, ...seen.map((rows) => multiply(rows, B, inputs))];
    this.outputRows = C.map((_, i) =>
      seen.map((rows, k) =>
        Float64Array.from(rows[i].concat(...impulse.slice(0, k + 1).map((_, j) => impulse[k - j][i]))),
      ),
    );
    const columns = reached.reverse().flat();
    this.stateRows = power(A, this.steps).map((row, i) =>
      Float64Array.from(row.concat(columns.map((column) => column[i]))),
    );
  }

  /** The outputs for `inputs` less `inputOffsets`, from the state `initial`. */
  run(
    inputs: readonly Float64Array[],
    inputOffsets: readonly number[],
    initial: readonly number[],
    progress: Progress,
  ): Float64Array[] {
    const { steps, outputRows, stateRows } = this;
    const [n, m, samples] = [stateRows.length, inputs.length, inputs[0].length];
    const outputs = outputRows.map(() => new Float64Array(samples));
    const block = new Float64Array(n + steps * m);
    const next = new Float64Array(n);
    block.set(initial);
    const blocksBetweenReports = Math.ceil(WORK_BETWEEN_REPORTS / (block.length * (n + steps * outputs.length)));
    for (let t = 0, count = 0; t < samples; t += steps, count++) {
      if (count % blocksBetweenReports === 0) progress('Simulating the model', t / samples);
      const length = Math.min(steps, samples - t);
      for (let j = 0; j < m; j++) {
        for (let k = 0; k < length; k++) block[n + k * m + j] = inputs[j][t + k] - inputOffsets[j];
      }
      for (let i = 0; i < outputs.length; i++) {
        for (let k = 0; k < length; k++) outputs[i][t + k] = dot(outputRows[i][k], block);
      }
      for (let i = 0; i < n; i++) next[i] = dot(stateRows[i], block);
      block.set(next);
    }
    return outputs;
  }
}
