import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { factorHankel } from '../../../src/moments/factor';
import * as schur from '../../../src/moments/factor/schur';
import type { HankelFactor } from '../../../src/moments/factor/types';
import type { Dataset } from '../../../src/moments/types';
import { denseFactor, hankelRows } from './dense-factor';

/** Uniform in (-1, 1), with every bit of the mantissa in use. */
function noise(length: number, seed: number): Float64Array {
  let state = 1 + ((seed * 7919) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return Float64Array.from({ length }, () => next() - next() * (1 - 1e-9 * next()));
}

function lowPass(input: Float64Array, pole = 0.7): Float64Array {
  let state = 0;
  return input.map((value) => (state = pole * state + value));
}

const single = (u: Float64Array, y: Float64Array, offset = false): Dataset => ({
  offset,
  records: [{ inputs: [u], outputs: [y], atRest: false }],
});

/** Row i of L⁻¹, by plain substitution. */
function inverseRow(factor: number[][], i: number): number[] {
  const row = new Array(i + 1).fill(0);
  row[i] = 1;
  for (let j = i; j >= 0; j--) {
    row[j] /= factor[j][j];
    for (let k = 0; k < j; k++) row[k] -= row[j] * factor[j][k];
  }
  return row;
}

/** L⁻¹ times the exact factor must be the identity, to within what rounding W's entries to double would change. */
function expectExactFactor(dataset: Dataset, depth: number): HankelFactor {
  const factor = factorHankel(dataset, depth);
  const { size, norm, lambda, scales, diagonal } = factor;
  const rows = hankelRows(dataset, depth, scales);
  expect([size, factor.columns, factor.depth]).toEqual([rows.length, rows[0].length, depth]);
  const squares = rows.reduce((sum, row) => row.reduce((part, value) => part + value * value, sum), 0);
  expect(Math.abs(norm - Math.sqrt(squares))).toBeLessThanOrEqual(1e-10 * norm);
  expect(lambda).toBeGreaterThan(0);

  const exact = denseFactor(rows, lambda, dataset.offset);
  const columns = new Float64Array(size * size);
  exact.forEach((row, i) => row.forEach((value, j) => (columns[j * size + i] = value)));
  factor.solve(columns);
  let sensitivity = 0;
  exact.forEach((row, i) => {
    const errors = exact.map((_, j) => Math.abs(columns[j * size + i] - (i === j ? 1 : 0)));
    sensitivity = Math.max(sensitivity, norm * Math.hypot(...inverseRow(exact, i)));
    const tolerance = 2 * Number.EPSILON * (1 + sensitivity);
    expect(Math.max(...errors, Math.abs(diagonal[i] / row[i] - 1))).toBeLessThan(tolerance);
  });
  return factor;
}

const SHAPES: Record<string, (first: Float64Array, seed: number) => Float64Array> = {
  noise: (first, seed) => noise(first.length, seed),
  filtered: (first) => lowPass(first),
  unstable: (first) => lowPass(first, 1.6),
  tied: (first) => first.map((value) => -3 * value),
  zero: (first) => first.map(() => 0),
  constant: (first) => first.map(() => 0.1),
  sine: (first) => first.map((_, t) => Math.sin(0.4 * t)),
  impulse: (first) => first.map((_, t) => (t === 0 ? 1 : 0)),
  biased: (first) => lowPass(first).map((value) => value + 1e6),
};

describe('factorHankel', () => {
  it('agrees with the exact dense factor, whatever the channels, records and units', () => {
    const channel = fc.record({
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      unit: fc.constantFrom(1, 1, 3e-4, 1e200, 1e-200),
    });
    const problem = fc.record({
      channels: fc.array(channel, { minLength: 1, maxLength: 4 }),
      records: fc.array(fc.record({ length: fc.integer({ min: 1, max: 50 }), atRest: fc.boolean() }), {
        minLength: 1,
        maxLength: 4,
      }),
      depth: fc.integer({ min: 0, max: 9 }),
      offset: fc.boolean(),
      seed: fc.nat(1e6),
    });
    const property = fc.property(problem, ({ channels, records, depth, offset, seed }) => {
      const sampled = records.map(({ length, atRest }, r) => {
        const first = noise(length, seed + 10 * r);
        const signals = channels.map(({ shape, unit }, c) =>
          SHAPES[shape](first, seed + 10 * r + c).map((value) => value * unit),
        );
        return { inputs: signals.slice(0, 2), outputs: signals.slice(2), atRest };
      });
      expectExactFactor({ records: sampled, offset }, depth);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it.each([false, true])('agrees with it on a record of many segments (offset: %s)', (offset) => {
    const u = noise(20_000, 1);
    expectExactFactor(single(u, lowPass(u), offset), 3);
  });

  it('agrees with it at a depth far past the order', () => {
    const u = noise(200, 2);
    expectExactFactor(single(u, lowPass(u)), 50);
  });

  it('agrees with it on hundreds of short records', () => {
    const records = Array.from({ length: 400 }, (_, r) => {
      const u = noise(5 + (r % 7), r);
      return { inputs: [u], outputs: [lowPass(u)], atRest: r % 5 === 0 };
    });
    expectExactFactor({ records, offset: true }, 7);
  });

  it('scales by the root mean square, even at the ends of the range of doubles', () => {
    const constants = [5, 0, 1.2e308, 2 ** -1000, 2 ** -1060].map((value) => new Float64Array(20).fill(value));
    const factor = expectExactFactor(
      { records: [{ inputs: constants, outputs: [], atRest: false }], offset: false },
      1,
    );
    expect(factor.scales.map(Math.log2)).toEqual([2, 0, 1023, -1000, -1022]);
  });

  it('scales by the variation under an offset a million times larger, and resolves it', () => {
    const u = noise(2000, 3);
    const y = lowPass(u);
    const plain = factorHankel(single(u, y, true), 4);
    const shifted = y.map((value) => value + 5e5);
    const biased = expectExactFactor(single(u, shifted, true), 4);
    expect(biased.scales).toEqual(plain.scales);
    expect(biased.diagonal[1] / plain.diagonal[1]).toBeCloseTo(1, 9);
    expect(biased.diagonal[9] / biased.diagonal[1]).toBeLessThan(1e-7);
  });

  it('reads the samples once for growing depths and for the inputs alone', () => {
    const [u, y] = [noise(900, 4), noise(900, 5)];
    const dataset = single(u, y);
    const inputs = { offset: true, records: [{ inputs: [u], outputs: [], atRest: false }] };
    factorHankel(dataset, 2);
    const reads = vi.spyOn(u, 'subarray');
    factorHankel(dataset, 8);
    factorHankel(inputs, 8);
    expect(reads.mock.calls).toEqual([
      [892, 900],
      [892, 900],
    ]);
    reads.mockRestore();
    expectExactFactor(dataset, 8);
    expectExactFactor(inputs, 8);
    expectExactFactor(single(u, lowPass(u)), 8);
  });

  it('gives the same factor whichever depth came before', () => {
    const [u, y] = [noise(5000, 6), noise(5000, 7)];
    factorHankel(single(u, y), 2);
    const fresh = factorHankel(single(u.slice(), y), 300).diagonal;
    const ratios = factorHankel(single(u, y), 300).diagonal.map((value, row) => Math.abs(value / fresh[row] - 1));
    expect(Math.max(...ratios)).toBeLessThan(1e-15);
  });

  it('raises λ and repeats after a breakdown', () => {
    const u = noise(100, 8);
    const dataset = single(u, lowPass(u));
    const { lambda } = factorHankel(dataset, 12);
    const { schurFactor } = schur;
    const spy = vi.spyOn(schur, 'schurFactor').mockImplementationOnce((displacement, _lambda, workspace, progress) => {
      // Too little at lag 0 makes the matrix indefinite.
      const products = displacement.first.products.slice();
      products[0] *= 1 - 1e-9;
      const first = { ...displacement.first, products };
      return schurFactor({ ...displacement, first }, lambda, workspace, progress);
    });
    expect(expectExactFactor(dataset, 12).lambda).toBe(4 * lambda);
    spy.mockRestore();
  });

  it('can be cancelled at any report, and run again', () => {
    let reports = 0;
    factorHankel(single(noise(60, 9), noise(60, 10)), 3, () => reports++);
    expect(reports).toBeGreaterThan(3);
    for (let last = 0; last < reports; last++) {
      const dataset = single(noise(60, 9), noise(60, 10));
      let left = last;
      const cancel = () => {
        if (left-- === 0) throw new Error('cancelled');
      };
      expect(() => factorHankel(dataset, 3, cancel)).toThrow('cancelled');
      expectExactFactor(dataset, 3);
    }
  });

  it.each([NaN, Infinity])('refuses the sample %s', (bad) => {
    expect(() => factorHankel(single(Float64Array.of(1, bad, 2), noise(3, 1)), 1)).toThrow('finite');
  });
});

describe('solves', () => {
  it.each([1, 2, 3, 4, 7, 33])('match plain substitution at size %i, for any number of vectors', (size) => {
    const dataset = { offset: false, records: [{ inputs: [noise(200, size)], outputs: [], atRest: false }] };
    const factor = factorHankel(dataset, size - 1);
    const exact = denseFactor(hankelRows(dataset, size - 1, factor.scales), factor.lambda, false);
    const inverse = exact.map((_, i) => inverseRow(exact, i));
    for (const count of [0, 1, 5, 64, 131]) {
      const vectors = noise(count * size, count);
      const [forward, backward] = [vectors.slice(), vectors.slice()];
      factor.solve(forward);
      factor.solveTransposed(backward);
      for (let start = 0; start < vectors.length; start += size) {
        inverse.forEach((row, i) =>
          row.forEach((entry, j) => {
            forward[start + i] -= entry * vectors[start + j];
            backward[start + j] -= entry * vectors[start + i];
          }),
        );
      }
      expect(Math.hypot(...forward, ...backward)).toBeLessThan(1e-13);
    }
  });

  it('keep a vector that is not finite from the others', () => {
    const factor = factorHankel(single(noise(50, 1), noise(50, 2)), 4);
    const alone = noise(10, 3);
    const mixed = Float64Array.of(...new Array(10).fill(NaN), ...alone);
    for (const solve of [factor.solve, factor.solveTransposed]) {
      solve(mixed);
      solve(alone);
      expect(mixed.subarray(10)).toEqual(alone);
      expect(alone.every(Number.isFinite)).toBe(true);
    }
  });

  it('refuse part of a vector', () => {
    const factor = factorHankel(single(noise(50, 1), noise(50, 2)), 4);
    expect(() => factor.solve(new Float64Array(15))).toThrow('whole number');
  });
});
