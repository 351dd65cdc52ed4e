import { abs, arg, type Complex, distance, norm, polar, scale, sub } from '../../linalg/complex';
import { dot, range } from '../../linalg/matrix';
import type { Progress } from '../../linalg/progress';
import type { MomentSolver } from '../../moments/types';
import { joined } from '../compose';
import { type Response, wholeResponse } from '../observed/response';
import { excerpt, load, type Piece, samplesOf, signalsOf } from '../observed/signals';
import { equalUnits, type Units } from '../observed/units';
import { frequencyResponse, polesOf } from '../state-space';
import type { StateSpace } from '../types';
import { constant, multiple, type Series, seriesOf, type Signal } from './series';

/** A descent visits every frequency at every step, so it sees this many samples and records at most. */
const MOST = { samples: 2048, records: 6, restingSamples: 128 };
/** The grid on an exact response steps by a share of the distance to the nearest pole, within these bounds. */
const GRID = { share: 0.5, widest: Math.PI / 48, narrowest: 1e-7 };
/** The grid on a noisy response is even, but geometric below `knee` even steps. */
const NOISY_GRID = { even: 400, knee: 6 };
/** A noisy response stands in for the samples if it is known at this share of the grid. */
const ENOUGH_KNOWN = 0.05;
/** Beside an integrator the gain is unbounded; past this many times the median, it counts only relatively. */
const GAIN_CAP = 30;
/** Frequencies this near a prescribed pole are left out, since the model is infinite there. */
const AT_A_POLE = 1e-9;

/** At each frequency, inputs and the outputs that a model should answer them with. */
export interface Trial {
  /** The system's inputs, then one more for each record, through which its initial state acts. */
  inputs: Signal;
  outputs: Series[];
}

/** What a model should fit besides its moments. The squared outputs of all trials sum to 1. */
export interface Target {
  units: Units;
  z: Series;
  trials: Trial[];
  /** The number of initial states to fit. */
  transients: number;
  /** A relative misfit below this is not worth pursuing. */
  floor: number;
  /** Present where the data give the whole response, of which the misfit is then the H2 error. */
  response?: Response;
}

interface Sample {
  z: Complex;
  value: Complex[][];
  /** One for each input. */
  weights: number[];
}

/** The data's exact response where they give it; else their samples or, for long records, their estimated response. */
export function targetOf(solver: MomentSolver, poles: readonly Complex[], progress: Progress): Target {
  const clear = (z: Complex): boolean => poles.every((pole) => distance(z, pole) > AT_A_POLE);
  const response = wholeResponse(solver, progress);
  if (response) {
    const samples = exactSamples(response, progress).filter(({ z }) => clear(z));
    return { ...fromResponse(samples, response.units), floor: Math.max(1e-10, response.accuracy), response };
  }
  const units = equalUnits(solver.dataset);
  const { records } = solver.dataset;
  if (records.length > MOST.records || samplesOf(signalsOf(solver.dataset, units)) > MOST.samples) {
    const samples = estimatedSamples(solver, units, progress).filter(({ z }) => clear(z));
    if (samples.length > ENOUGH_KNOWN * NOISY_GRID.even) return { ...fromResponse(samples, units), floor: 1e-8 };
  }
  return fromRecords(solver, units, clear, progress);
}

/** A quadrature over the upper half of the unit circle that resolves each of these poles. */
function gridFor(all: readonly Complex[]): { points: Complex[]; widths: number[] } {
  const poles = all.filter(([, im]) => im >= 0);
  const stepAt = (angle: number): number => {
    const z = polar(1, angle);
    const nearest = Math.sqrt(Math.min(...poles.map(([re, im]) => (re - z[0]) ** 2 + (im - z[1]) ** 2)));
    return Math.max(GRID.narrowest, 1 / Math.hypot(1 / GRID.widest, 1 / (GRID.share * nearest)));
  };
  const edges = [0];
  for (let at = 0; at < Math.PI; edges.push(at)) at = Math.min(Math.PI, at + stepAt(at + stepAt(at) / 2));
  const widths = edges.slice(1).map((end, k) => end - edges[k]);
  return { points: widths.map((width, k) => polar(1, edges[k] + width / 2)), widths };
}

/** The relative H2 distance of a stable model, in the target's units, from a stable response. */
export function h2Distance(model: StateSpace, { stable, accuracy }: Response, progress: Progress): number {
  const { points, widths } = gridFor([...polesOf(stable), ...polesOf(model)]);
  const [own, wanted] = [model, stable].map((system) =>
    frequencyResponse(system, points, progress).map((value) => value.flat()),
  );
  let [wrong, whole] = [0, 0];
  widths.forEach((width, k) => {
    wrong += width * norm(own[k].map((entry, e) => sub(entry, wanted[k][e]))) ** 2;
    whole += width * norm(wanted[k]) ** 2;
  });
  return Math.hypot(Math.sqrt(wrong / (whole || 1)), accuracy);
}

function exactSamples({ stable, unstable }: Response, progress: Progress): Sample[] {
  const system = joined(stable, unstable);
  const { points, widths } = gridFor(polesOf(system));
  const values = frequencyResponse(system, points, progress);
  const gains = values.map((value) => norm(value.flat()));
  const wide = gains.filter((_, k) => arg(points[k]) > GRID.widest).sort((a, b) => a - b);
  const cap = unstable.A.length > 0 ? GAIN_CAP * wide[wide.length >> 1] : Infinity;
  return points.map((z, k) => {
    const weight = Math.sqrt(widths[k]) / Math.max(1, gains[k] / cap);
    return { z, value: values[k], weights: system.D[0].map(() => weight) };
  });
}

/** The response wherever the data estimate it, each value weighted by its error. */
function estimatedSamples(solver: MomentSolver, units: Units, progress: Progress): Sample[] {
  const even = Math.PI / NOISY_GRID.even;
  const stepAt = (angle: number): number => Math.min(even, angle / NOISY_GRID.knee);
  const angles: number[] = [];
  for (let angle = 0.3 / Math.max(solver.depth, 100); angle < Math.PI; angle += stepAt(angle)) angles.push(angle);
  const requests = angles.map((angle) => ({ z: polar(1, angle), derivatives: 0 }));
  return solver.moments(requests, progress).flatMap(({ z, moments: [moment] }, k) => {
    if (moment.verdict === 'not-informative') return [];
    const value = moment.value.map((row, i) => row.map((entry, j) => scale(entry, units.inputs[j] / units.outputs[i])));
    const weights = units.inputs.map((size, j) => {
      const error = Math.hypot(...moment.errors.map((row, i) => (row[j] * size) / units.outputs[i]));
      return Math.sqrt(stepAt(angles[k])) / Math.max(error, Number.EPSILON * Math.max(1, ...value.flat().map(abs)));
    });
    return [{ z, value, weights }];
  });
}

function fromResponse(samples: Sample[], units: Units): Omit<Target, 'floor'> {
  const trials = units.inputs.map((_, j) => ({
    inputs: units.inputs.map((_, l) => (l === j ? seriesOf(samples.map(({ weights }) => [weights[j], 0])) : undefined)),
    outputs: units.outputs.map((_, i) => seriesOf(samples.map(({ value, weights }) => scale(value[i][j], weights[j])))),
  }));
  return { units, z: seriesOf(samples.map(({ z }) => z)), trials: normalised(trials), transients: 0 };
}

/**
 * The error of a simulation from a fitted initial state, by Parseval's theorem. At the T points where zᵀ has one
 * value, the transforms of a record of T samples obey Y = G(z) U + C (zI - A)⁻¹ x exactly, for some x. With zᵀ = -1 no
 * point meets an integrator; with zᵀ = 1 and without z = 1, no point sees the operating point.
 */
function fromRecords(solver: MomentSolver, units: Units, clear: (z: Complex) => boolean, progress: Progress): Target {
  const all = signalsOf(solver.dataset, units);
  const longest = all.pieces.toSorted((a, b) => b.channels[0].length - a.channels[0].length).slice(0, MOST.records);
  // Exact data from a poor input say most in the transient at their start.
  const { pieces } = solver.exact ? { pieces: longest } : excerpt({ ...all, pieces: longest }, MOST.samples);
  const points: Complex[] = [];
  const spectra = range(all.sizes.length).map((): Complex[] => []);
  const owners = pieces.flatMap((piece, record) => {
    const length = Math.min(piece.channels[0].length, Math.ceil(MOST.samples / pieces.length));
    const rest = restingSamples(piece, all.offset, solver.depth);
    const total = rest + length;
    const bins = range(total + 1).filter((bin) => bin > 0 && bin % 2 === (all.offset ? 0 : 1));
    const kept = bins.filter((bin) => clear(polar(1, (Math.PI * bin) / total)));
    points.push(...kept.map((bin) => polar(1, (Math.PI * bin) / total)));
    spectra.forEach((spectrum, channel) => {
      progress('Transforming the records');
      const samples = new Float64Array(total);
      load(all, piece, channel, 0, samples.subarray(rest));
      spectrum.push(...transform(samples, kept));
    });
    return kept.map(() => record);
  });
  const signals = spectra.map(seriesOf);
  const transients = pieces.map((_, record) => seriesOf(owners.map((owner) => [Number(owner === record), 0])));
  const trial = { inputs: [...signals.slice(0, all.inputs), ...transients], outputs: signals.slice(all.inputs) };
  return { units, z: seriesOf(points), trials: normalised([trial]), transients: pieces.length, floor: 1e-5 };
}

/** Zeros put in front of a record at rest hold its fitted initial state near zero. */
const restingSamples = ({ atRest }: Piece, offset: boolean, depth: number): number =>
  atRest && !offset ? Math.min(depth + 1, MOST.restingSamples) : 0;

/** Σ x[t] z⁻ᵗ⁻¹ / √T at z = exp(iπ bin / T). The point z = -1 has no conjugate, so it counts half. */
function transform(samples: Float64Array, bins: number[]): Complex[] {
  const period = 2 * samples.length;
  const turns = seriesOf(range(period).map((k) => polar(1, (-2 * Math.PI * k) / period)));
  return bins.map((bin) => {
    let [re, im] = [0, 0];
    for (let t = 0, k = bin; t < samples.length; t++, k += k + bin < period ? bin : bin - period) {
      re += samples[t] * turns.re[k];
      im += samples[t] * turns.im[k];
    }
    return scale([re, im], 1 / Math.sqrt(bin === samples.length ? period : samples.length));
  });
}

export const energyOf = (signals: readonly Series[]): number =>
  signals.reduce((total, { re, im }) => total + dot(re, re) + dot(im, im), 0);

function normalised(trials: Trial[]): Trial[] {
  const factor = 1 / Math.sqrt(energyOf(trials.flatMap(({ outputs }) => outputs)) || 1);
  return trials.map(({ inputs, outputs }) => ({
    inputs: inputs.map((input) => input && multiple(factor, input)),
    outputs: outputs.map((output) => multiple(factor, output)),
  }));
}

/** No target at all: for asking only whether the moments can be matched. */
export const withoutTrials = ({ units }: Target): Target => ({
  units,
  z: constant(0),
  trials: [],
  transients: 0,
  floor: 1,
});
