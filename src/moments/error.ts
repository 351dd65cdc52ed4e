// How far a fitted moment may be from the true one. Everything here is in scaled units.
import { abs, type Complex } from '../linalg/complex';
import { lengthOf, type ComplexVector } from '../linalg/complex-vector';
import { range } from '../linalg/matrix';
import { rowsAt, unexplained } from './diagonal';
import type { HankelFactor } from './factor/types';
import type { Fitted, Unknowns } from './fit';
import { EXISTENCE, FEW_COLUMNS, INPUT_FLOOR, LOST_IN_FLOOR, NOISE, SAFETY, SIGNIFICANT } from './thresholds';

/** A factor, and what kind of data it holds. */
export interface Evidence {
  factor: HankelFactor;
  inputs: number;
  /** In scaled units. An error counts as small or large against this plus the moment's own size. */
  typicalGain: number;
  /** Some system of this depth explains the data to near rounding. */
  exact: boolean;
  /** What the depth leaves unexplained was seen to be noise, which a long record averages out. */
  averages: boolean;
}

/** Whether γ has lost half its size by the middle of the window. */
export const isFarInside = ({ factor }: Evidence, sigma: Complex): boolean => abs(sigma) ** (factor.depth >> 1) < 0.5;

/**
 * Row k of a + M b tests M against the best predictor of order k. Under noise low orders are biased, so the first half
 * is dropped, unless most of γ lies there.
 */
export function firstCountedLag(evidence: Evidence, sigma: Complex): number {
  return evidence.exact || isFarInside(evidence, sigma) ? 0 : evidence.factor.depth >> 1;
}

/** The diagonal entry of the most predictable input, if that input has gaps in its spectrum. */
function inputFloor({ factor, inputs, exact }: Evidence): number | undefined {
  const rows = rowsAt(factor, factor.depth, 0).slice(0, inputs);
  const gapped = rows.filter((row) => unexplained(factor, row) < INPUT_FLOOR);
  return exact || gapped.length === 0 ? undefined : Math.max(...gapped.map((row) => factor.diagonal[row]));
}

export interface Uncertainty {
  /** One for each output. */
  errors: number[];
  /** The input's floor over its amplitude at this point; 0 where it has no floor. */
  floorShare: number;
}

/**
 * Only many spare columns can show that the output follows the input's floor. Without them, existence is tested as on
 * exact data, with the floor in the place of rounding: this is the largest `floorShare` that passes.
 */
export function mostFloorShare(evidence: Evidence): number {
  const { columns, size } = evidence.factor;
  const floor = inputFloor(evidence);
  if (floor === undefined || columns - size >= FEW_COLUMNS.spare) return Infinity;
  return Math.min(Math.max((FEW_COLUMNS.timesFloor * floor) / Math.sqrt(columns), EXISTENCE), LOST_IN_FLOOR);
}

export function uncertainty(
  evidence: Evidence,
  gamma: ComplexVector,
  unknowns: Unknowns,
  fitted: Fitted,
  inputSize: number,
): Uncertainty {
  const leverage = lengthOf(fitted.residual);
  const { sensitivities } = unknowns;
  if (evidence.exact) return { errors: sensitivities.map((each) => SAFETY * leverage * each), floorShare: 0 };

  const floor = inputFloor(evidence);
  const spread = noiseSpread(evidence, gamma, unknowns, fitted.residual, floor === undefined);
  const floorShare = floor === undefined || inputSize === 0 ? 0 : (floor * leverage) / inputSize;
  const errors = sensitivities.map((each, output) => {
    const error = spread * each;
    return error + floorBias(abs(fitted.weights[output]), error, floorShare);
  });
  return { errors, floorShare };
}

/**
 * The residual's length measures noise against input in a single window. Many windows average that down to a random
 * error, and the scatter of the output rows shows how much the estimate still moves with the order.
 */
function noiseSpread(
  { factor, inputs, averages }: Evidence,
  gamma: ComplexVector,
  { firstRow }: Unknowns,
  residual: ComplexVector,
  isBroad: boolean,
): number {
  const { channels, columns, size } = factor;
  const leverage = lengthOf(residual);
  const windows = Math.max(columns - size, 1) / lengthOf(gamma, firstRow / channels) ** 2;
  const share = Math.min(NOISE.deviations / Math.sqrt(windows), NOISE.mostShare);
  if (!averages || !isBroad || firstRow === 0) return leverage * Math.max(share, firstRow === 0 ? SAFETY : 1);
  const scatter = Math.hypot(
    ...range(channels - inputs, inputs).map((channel) => lengthOf(residual, firstRow + channel, channels)),
  );
  return Math.hypot(leverage * Math.max(share, NOISE.leastShare), NOISE.scatters * scatter);
}

/**
 * If the input's floor is noise that the system never saw, M is too small by that floor's share of the power. An output
 * that follows the input closely rules this out: G then lies between the regressions of y on u and of u on y.
 */
function floorBias(size: number, error: number, floorShare: number): number {
  const ifNoise = floorShare < 1 ? ((size + 1) * floorShare ** 2) / (1 - floorShare ** 2) : Infinity;
  const betweenRegressions = size > SIGNIFICANT * error ? error ** 2 / (size - error) : Infinity;
  return Math.min(ifNoise, betweenRegressions);
}
