/** `[re, im]`, as in experiment files and reports. */
export type Complex = readonly [re: number, im: number];

/** By rows. */
export type ComplexMatrix = Complex[][];

export const ZERO: Complex = [0, 0];
export const ONE: Complex = [1, 0];

export const add = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const sub = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const mul = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scale = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const conj = (a: Complex): Complex => [a[0], -a[1]];
export const abs = (a: Complex): number => Math.hypot(a[0], a[1]);
export const arg = (a: Complex): number => Math.atan2(a[1], a[0]);
export const distance = (a: Complex, b: Complex): number => abs(sub(a, b));
export const polar = (radius: number, angle: number): Complex => [radius * Math.cos(angle), radius * Math.sin(angle)];

/** Smith's division: it does not square the divisor, so it neither overflows nor underflows early. */
export function div([p, q]: Complex, [r, s]: Complex): Complex {
  if (Math.abs(r) >= Math.abs(s)) {
    const ratio = s / r;
    const size = r + s * ratio;
    return [(p + q * ratio) / size, (q - p * ratio) / size];
  }
  const ratio = r / s;
  const size = s + r * ratio;
  return [(p * ratio + q) / size, (q * ratio - p) / size];
}

/** The Euclidean norm of a vector. */
export const norm = (vector: readonly Complex[]): number =>
  vector.reduce((sum, entry) => Math.hypot(sum, entry[0], entry[1]), 0);

/** Σ a[j] b[j], without conjugation. */
export const sumOfProducts = (a: readonly Complex[], b: readonly Complex[]): Complex =>
  a.reduce((total, entry, j) => add(total, mul(entry, b[j])), ZERO);
