// Known systems as sums of first-order terms, so that their moments have a closed form.
import { abs, add, conj, distance, div, mul, polar, scale, sub, type Complex } from '../../src/linalg/complex';
import type { Dataset, PointMoments } from '../../src/moments/types';

/** G(z) = Σ residue / (z - pole), plus the same with both conjugated. */
export type Modes = { pole: Complex; residue: Complex }[];

export function random(seed: number) {
  let state = 1 + ((seed * 7919) % 2147483646);
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const white = (length: number) => Float64Array.from({ length }, normal);
  const modes = (count: number, radius = 0.95): Modes =>
    Array.from({ length: count }, () => ({
      pole: polar(radius * Math.sqrt(uniform()), Math.PI * uniform()),
      residue: [normal(), normal()],
    }));
  const noisy = (signal: Float64Array, level: number) => {
    const size = Math.sqrt(signal.reduce((sum, sample) => sum + sample * sample, 0) / signal.length);
    return signal.map((sample) => sample + level * size * normal());
  };
  return { uniform, normal, white, modes, noisy };
}

/** A rod's slow, real modes, whose residues alternate in sign and nearly cancel. */
export const rod = (count: number): Modes =>
  Array.from({ length: count }, (_, k) => ({
    pole: [Math.exp(-16 * Math.sin((Math.PI * (k + 1)) / (2 * count + 2)) ** 2 * 4), 0],
    residue: [(Math.sin((Math.PI * (k + 1)) / 3) * Math.sin((2 * Math.PI * (k + 1)) / 3.1)) / count, 0],
  }));

/** Every mode starts at `initial`. */
export function simulate(modes: Modes, input: ArrayLike<number>, initial = 0): Float64Array {
  const output = new Float64Array(input.length);
  for (const { pole, residue } of modes) {
    let state: Complex = [initial, 0];
    for (let t = 0; t < input.length; t++) {
      output[t] += 2 * mul(residue, state)[0];
      state = add(mul(pole, state), [input[t], 0]);
    }
  }
  return output;
}

export function moment(modes: Modes, z: Complex, derivative = 0): Complex {
  let sum: Complex = [0, 0];
  for (const { pole, residue } of [
    ...modes,
    ...modes.map((mode) => ({ pole: conj(mode.pole), residue: conj(mode.residue) })),
  ]) {
    let term = div(residue, sub(z, pole));
    for (let k = 1; k <= derivative; k++) term = scale(div(term, sub(z, pole)), -k);
    sum = add(sum, term);
  }
  return sum;
}

export const signal = (length: number, sample: (t: number) => number) =>
  Float64Array.from({ length }, (_, t) => sample(t));

export const sines = (length: number, angles: number[]) =>
  signal(length, (t) => angles.reduce((sum, angle, k) => sum + Math.sin(angle * t + k * k), 0));

export const rounded = (samples: Float64Array, digits: number) =>
  samples.map((sample) => Number(sample.toPrecision(digits)));

export const CIRCLE = Array.from({ length: 30 }, (_, k) => polar(1, 0.002 * 1500 ** (k / 29)));

export const datasetOf = (u: Float64Array, y: Float64Array, { atRest = false, offset = false } = {}): Dataset => ({
  records: [{ inputs: [u], outputs: [y], atRest }],
  offset,
});

export const verdictsOf = (points: PointMoments[]) =>
  points.map(({ moments }) => moments.map(({ verdict }) => verdict));

/** For the points with a value: the largest error over the largest true value, and how the estimates compare with it. */
export function compare(points: PointMoments[], truth: (z: Complex) => Complex, derivative = 0) {
  const known = points.flatMap(({ z, moments: { [derivative]: found } }) =>
    found.verdict === 'not-informative' ? [] : [{ error: distance(found.value[0][0], truth(z)), claimed: found.error }],
  );
  const peak = Math.max(...points.map(({ z }) => abs(truth(z))));
  const ratios = known.map(({ error, claimed }) => claimed / error).sort((a, b) => a - b);
  return {
    given: known.length,
    error: Math.max(...known.map(({ error }) => error)) / peak,
    covered: ratios.filter((ratio) => ratio >= 1).length / known.length,
    leastRatio: ratios[0],
    medianRatio: ratios[ratios.length >> 1],
  };
}
