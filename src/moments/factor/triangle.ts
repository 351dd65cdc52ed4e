import type { Address, Workspace } from '../../linalg/kernels';

/** The kernels' tiles are this many rows, columns and right-hand sides wide. */
const TILE = 4;
/** The vectors of one batch share each pass over the triangle. This many doubles of them stay in a 512 kB cache. */
const BATCH = { doubles: 2 ** 16, leastVectors: 16, mostVectors: 64 };

/** A lower triangular matrix in the tiled layout of linalg/assembly/triangular.ts. */
export class Triangle {
  readonly address: Address;
  private readonly batch: number;
  private readonly vectors: Address;
  private readonly groups: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
  ) {
    const bands = Math.ceil(size / TILE);
    const fitting = TILE * Math.floor(BATCH.doubles / size / TILE);
    this.batch = Math.min(Math.max(fitting, BATCH.leastVectors), BATCH.mostVectors);
    const triangle = (TILE * TILE * bands * (bands + 1)) / 2;
    const batchDoubles = this.batch * bands * TILE;
    this.address = workspace.allocate(triangle + 2 * batchDoubles);
    this.vectors = this.address + 8 * triangle;
    this.groups = this.vectors + 8 * batchDoubles;
  }

  solve(vectors: Float64Array): void {
    this.solveInBatches(vectors, false);
  }

  solveTransposed(vectors: Float64Array): void {
    this.solveInBatches(vectors, true);
  }

  private solveInBatches(vectors: Float64Array, transposed: boolean): void {
    const { workspace, size, batch } = this;
    if (vectors.length % size !== 0) {
      throw new RangeError(`${vectors.length} numbers are not a whole number of vectors of length ${size}.`);
    }
    for (let start = 0; start < vectors.length; start += batch * size) {
      const part = vectors.subarray(start, start + batch * size);
      const staged = workspace.view(this.vectors, part.length);
      staged.set(part);
      workspace.kernels.solveBatch(this.address, size, this.vectors, part.length / size, this.groups, transposed);
      part.set(staged);
    }
  }
}
