import { describe, expect, it } from 'vitest';
import { distance, polar } from '../../src/linalg/complex';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { fromRoots, roots } from '../../src/linalg/polynomial';

const square = (n, entry) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const ring = (n, radius) => Array.from({ length: n }, (_, k) => polar(radius, (2 * Math.PI * k) / n));

function expectSame(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  for (const z of wanted) expect(Math.min(...found.map((other) => distance(z, other)))).toBeLessThan(tolerance);
}

describe('eigenvalues', () => {
  it.each([0, 1, 2, 3, 4, 7, 64, 200])('of a cyclic shift of %i entries are the roots of unity', (n) => {
    expectSame(eigenvalues(square(n, (i, j) => Number((i + 1) % n === j))), ring(n, 1), 1e-12);
  });

  it('survive rows and columns of wildly different sizes', () => {
    const A = square(8, (i, j) => (Math.abs(i - j) === 1 ? 1e12 ** (i - j) : 0));
    const wanted = A.map((_, k) => [2 * Math.cos(((k + 1) * Math.PI) / 9), 0]);
    expectSame(eigenvalues(A), wanted, 1e-12);
  });

  it('end on a matrix that makes the plain iteration cycle', () => {
    const A = [
      [0, 0, -1, 1],
      [0, 0, -1, -1],
      [1, 1, 0, 1],
      [0, 0, 0, 0],
    ];
    const wanted = [0, 0, Math.SQRT2, -Math.SQRT2].map((im) => [0, im]);
    expectSame(eigenvalues(A), wanted, 1e-7);
  });

  it('sum to the trace of every small matrix of signs tried', () => {
    for (let code = 0; code < 3 ** 16; code += 14_347) {
      const A = square(4, (i, j) => (Math.floor(code / 3 ** (4 * i + j)) % 3) - 1);
      const total = eigenvalues(A).reduce((sum, [re]) => sum + re, 0);
      expect(total).toBeCloseTo(A[0][0] + A[1][1] + A[2][2] + A[3][3], 10);
    }
  });

  it('come in exact conjugate pairs', () => {
    const found = eigenvalues(square(30, (i, j) => Math.sin(i * j * j + i)));
    expect(found.some(([, im]) => im > 0)).toBe(true);
    found.forEach(([re, im], k) => im > 0 && expect(found[k + 1]).toEqual([re, -im]));
  });

  it('are exact for a triangular matrix, even where repeated', () => {
    expect(eigenvalues(square(5, (i, j) => (i === j ? 0.3 : Number(i < j))))).toEqual(Array(5).fill([0.3, 0]));
  });

  it('refuse NaN', () => {
    expect(() => eigenvalues([[NaN]])).toThrow(/not finite/);
  });
});

describe('polynomials', () => {
  it('have roots at zero for trailing zeros, and none for leading ones', () => {
    const wanted = [0, 1, 2].map((re) => [re, 0]);
    expectSame(roots([0, 2, -6, 4, 0]), wanted, 1e-14);
    expect(roots([0, 0])).toEqual([]);
  });

  it('are rebuilt from a hundred roots without cancellation', () => {
    const wanted = [1, ...Array(99).fill(0), -1];
    fromRoots(ring(100, 1)).forEach((entry, i) => expect(entry).toBeCloseTo(wanted[i], 11));
  });
});
