// A lower triangular matrix in tiles of 4 by 4, and solves with many right-hand sides.
// Tiles follow one another along each band of four rows; inside a tile, entries follow one another down the columns.
// Right-hand sides are solved in groups of four, stored row by row, so that a tile of results stays in registers.

const TILE_BYTES: usize = 128;
/** One row of a group, or one column of a tile. */
const LINE_BYTES: usize = 32;

// @inline
function tileAt(triangle: usize, band: usize, column: usize): usize {
  return triangle + (((band * (band + 1)) >> 1) + column) * TILE_BYTES;
}

/** Sets a column of the triangle, from its diagonal down, to `factor` times the same rows of `values`. */
export function storeColumn(triangle: usize, column: i32, size: i32, values: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  let band = (<usize>column) >> 2;
  let at = tileAt(triangle, band, band) + <usize>(column & 3) * LINE_BYTES;
  for (let row = column; row < size; row = <i32>(++band << 2), at += band * TILE_BYTES) {
    const from = values + band * LINE_BYTES;
    if (row > column && row + 4 <= size) {
      v128.store(at, f64x2.mul(v128.load(from), factors));
      v128.store(at, f64x2.mul(v128.load(from, 16), factors), 16);
      continue;
    }
    for (let k: usize = row & 3; k < 4 && (band << 2) + k < <usize>size; k++) {
      store<f64>(at + 8 * k, load<f64>(from + 8 * k) * factor);
    }
  }
}

// @inline
function minusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** Subtracts the band's tiles left of the diagonal, times the rows solved before, from the band's own rows. */
function gatherBand(tiles: usize, group: usize, target: usize): void {
  let left0 = v128.load(target);
  let right0 = v128.load(target, 16);
  let left1 = v128.load(target, 32);
  let right1 = v128.load(target, 48);
  let left2 = v128.load(target, 64);
  let right2 = v128.load(target, 80);
  let left3 = v128.load(target, 96);
  let right3 = v128.load(target, 112);
  for (let row = group; row < target; row += LINE_BYTES, tiles += LINE_BYTES) {
    const left = v128.load(row);
    const right = v128.load(row, 16);
    let entry = v128.load64_splat(tiles);
    left0 = minusProduct(left0, entry, left);
    right0 = minusProduct(right0, entry, right);
    entry = v128.load64_splat(tiles, 8);
    left1 = minusProduct(left1, entry, left);
    right1 = minusProduct(right1, entry, right);
    entry = v128.load64_splat(tiles, 16);
    left2 = minusProduct(left2, entry, left);
    right2 = minusProduct(right2, entry, right);
    entry = v128.load64_splat(tiles, 24);
    left3 = minusProduct(left3, entry, left);
    right3 = minusProduct(right3, entry, right);
  }
  v128.store(target, left0);
  v128.store(target, right0, 16);
  v128.store(target, left1, 32);
  v128.store(target, right1, 48);
  v128.store(target, left2, 64);
  v128.store(target, right2, 80);
  v128.store(target, left3, 96);
  v128.store(target, right3, 112);
}

/** Subtracts the transposes of those tiles, times the band's solved rows, from the rows before. */
function scatterBand(tiles: usize, group: usize, solved: usize): void {
  const left0 = v128.load(solved);
  const right0 = v128.load(solved, 16);
  const left1 = v128.load(solved, 32);
  const right1 = v128.load(solved, 48);
  const left2 = v128.load(solved, 64);
  const right2 = v128.load(solved, 80);
  const left3 = v128.load(solved, 96);
  const right3 = v128.load(solved, 112);
  for (let row = group; row < solved; row += LINE_BYTES, tiles += LINE_BYTES) {
    let entry = v128.load64_splat(tiles);
    let left = minusProduct(v128.load(row), entry, left0);
    let right = minusProduct(v128.load(row, 16), entry, right0);
    entry = v128.load64_splat(tiles, 8);
    left = minusProduct(left, entry, left1);
    right = minusProduct(right, entry, right1);
    entry = v128.load64_splat(tiles, 16);
    left = minusProduct(left, entry, left2);
    right = minusProduct(right, entry, right2);
    entry = v128.load64_splat(tiles, 24);
    v128.store(row, minusProduct(left, entry, left3));
    v128.store(row, minusProduct(right, entry, right3), 16);
  }
}

/** Solves with the first `rows` rows of a tile on the diagonal. */
function solveDiagonalTile(target: usize, tile: usize, rows: usize, transposed: bool): void {
  for (let done: usize = 0; done < rows; done++) {
    const i = transposed ? rows - 1 - done : done;
    let left = v128.load(target + i * LINE_BYTES);
    let right = v128.load(target + i * LINE_BYTES, 16);
    const firstSolved: usize = transposed ? i + 1 : 0;
    for (let k = firstSolved; k < firstSolved + done; k++) {
      const entry = v128.load64_splat(tile + min(i, k) * LINE_BYTES + max(i, k) * 8);
      left = minusProduct(left, entry, v128.load(target + k * LINE_BYTES));
      right = minusProduct(right, entry, v128.load(target + k * LINE_BYTES, 16));
    }
    const diagonal = v128.load64_splat(tile + i * (LINE_BYTES + 8));
    v128.store(target + i * LINE_BYTES, f64x2.div(left, diagonal));
    v128.store(target + i * LINE_BYTES, f64x2.div(right, diagonal), 16);
  }
}

/** Copies a vector to or from its place in a group. */
function copyStrided(to: usize, toStep: usize, from: usize, fromStep: usize, count: usize): void {
  for (; count > 0; count--, to += toStep, from += fromStep) store<f64>(to, load<f64>(from));
}

/**
 * Overwrites `count` vectors of `size` entries with the inverse of the triangle, or of its transpose, times each.
 * `groups` is scratch for the vectors, with both `count` and `size` rounded up to multiples of four.
 */
export function solveBatch(
  triangle: usize,
  size: usize,
  vectors: usize,
  count: usize,
  groups: usize,
  transposed: bool,
): void {
  const bands = (size + 3) >> 2;
  const groupBytes = bands * TILE_BYTES;
  const end = groups + ((count + 3) >> 2) * groupBytes;
  memory.fill(groups, 0, end - groups);
  for (let k: usize = 0; k < count; k++) {
    copyStrided(groups + (k >> 2) * groupBytes + (k & 3) * 8, LINE_BYTES, vectors + k * size * 8, 8, size);
  }
  for (let done: usize = 0; done < bands; done++) {
    const band = transposed ? bands - 1 - done : done;
    const rows = min<usize>(4, size - (band << 2));
    for (let group = groups; group < end; group += groupBytes) {
      const own = group + band * TILE_BYTES;
      if (!transposed) gatherBand(tileAt(triangle, band, 0), group, own);
      solveDiagonalTile(own, tileAt(triangle, band, band), rows, transposed);
      if (transposed) scatterBand(tileAt(triangle, band, 0), group, own);
    }
  }
  for (let k: usize = 0; k < count; k++) {
    copyStrided(vectors + k * size * 8, 8, groups + (k >> 2) * groupBytes + (k & 3) * 8, LINE_BYTES, size);
  }
}
