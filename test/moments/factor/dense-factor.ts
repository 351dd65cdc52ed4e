// The plain way to the same factor: form W, then factor W W' + λ² I in integers with hundreds of bits to spare.
import type { Dataset } from '../../../src/moments/types';

const FRACTION_BITS = 160n;
const ONE = 2 ** Number(FRACTION_BITS);

/** The rows of W, as types.ts defines it, before any means are removed. */
export function hankelRows(dataset: Dataset, depth: number, scales: readonly number[]): number[][] {
  const rows: number[][] = Array.from({ length: (depth + 1) * scales.length }, () => []);
  for (const { inputs, outputs, atRest } of dataset.records) {
    [...inputs, ...outputs].forEach((signal, channel) => {
      const padded = [...new Array(atRest ? depth : 0).fill(0), ...signal];
      for (let lag = 0; lag <= depth; lag++) {
        const row = rows[lag * scales.length + channel];
        for (let t = 0; t + depth < padded.length; t++) row.push(padded[t + lag] / scales[channel]);
      }
    });
  }
  return rows;
}

const fixed = (value: number) => BigInt(Math.round(value * ONE));

function squareRoot(value: bigint): bigint {
  let root = BigInt(Math.ceil(Math.sqrt(Number(value))));
  for (let step = 0; step < 4; step++) root = (root + value / root) / 2n;
  return root;
}

/** The rows of L up to the diagonal, each entry correctly rounded. */
export function denseFactor(rows: number[][], lambda: number, removeMeans: boolean): number[][] {
  const centred = rows.map((row) => {
    const exact = row.map(fixed);
    const mean = removeMeans && row.length > 0 ? exact.reduce((a, b) => a + b) / BigInt(row.length) : 0n;
    return exact.map((value) => value - mean);
  });
  const factor: bigint[][] = [];
  centred.forEach((row, i) => {
    factor.push([]);
    for (let j = 0; j <= i; j++) {
      let sum = i === j ? fixed(lambda) ** 2n : 0n;
      for (let t = 0; t < row.length; t++) sum += row[t] * centred[j][t];
      for (let k = 0; k < j; k++) sum -= factor[i][k] * factor[j][k];
      factor[i].push(i === j ? squareRoot(sum) : sum / factor[j][j]);
    }
  });
  return factor.map((row) => row.map((value) => Number(value) / ONE));
}
