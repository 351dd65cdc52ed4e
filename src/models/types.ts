import type { Complex } from '../linalg/complex';
import type { Progress } from '../linalg/progress';
import type { MomentSolver, PointMoments } from '../moments/types';

/** x[t+1] = A x + B u, y = C x + D u; real, by rows. At order 0, A and B are empty and C has empty rows. */
export interface StateSpace {
  A: number[][];
  B: number[][];
  C: number[][];
  D: number[][];
}

export interface Match {
  z: Complex;
  derivative: number;
  direction?: readonly Complex[];
}

export interface ModelRequest {
  order?: number;
  /** Relative H2 error. */
  tolerance?: number;
  /** Closed under conjugation, so that their number is the number of poles fixed. */
  poles: readonly Complex[];
  /** `preferred` is the default: where stability cannot be had, the model is still delivered, with a warning. */
  stability: 'required' | 'preferred' | 'free';
}

/** What a model is built from. */
export interface ModelSource {
  solver: MomentSolver;
  /** The listed or found points, all of whose known moments must match. Absent where each model chooses its own. */
  points?: readonly PointMoments[];
}

/** A problem with a model, before it has a place in the file. */
export interface ModelFinding {
  code:
    | 'no-such-model'
    | 'no-moments'
    | 'too-many-poles'
    | 'unstable-model'
    | 'tolerance-not-met'
    | 'approximate-match'
    | 'order-above-data';
  severity: 'error' | 'warning' | 'info';
  /** The cause, the consequence and the way out. */
  message: string;
  /** The key of the request to blame. */
  key?: 'order' | 'tolerance' | 'poles' | 'stable';
  /** An order that would work, for a quick fix. */
  suggestedOrder?: number;
}

export interface OrderError {
  order: number;
  /** Relative: the H2 error on exact data, the simulation error on noisy data. */
  error: number;
}

export interface BuiltModel {
  system: StateSpace;
  /** The data's moments that the model has, conjugates left out. */
  matches: Match[];
  /** One sentence on why the model has this order. */
  orderReason: string;
  /** The relative H2 error, where the data determine the whole response. */
  h2Error?: number;
  /** With listed points: the smallest order that matches them, and the free parameters left at this order. */
  family?: { smallestOrder: number; dimension: number };
  /** Error against order around the delivered one. Costly, so computed only when called. */
  errorByOrder?: (progress: Progress) => OrderError[];
}

/** There is no `model` exactly when a finding is an error. */
export interface ModelOutcome {
  model?: BuiltModel;
  findings: ModelFinding[];
}

/** A pole or zero. The frequency and damping are those of s = ln(z) / sampleTime, and absent at z = 0. */
export interface Mode {
  z: Complex;
  /** rad/s. */
  naturalFrequency?: number;
  damping?: number;
}

/** The model describes u - inputs and y - outputs. */
export interface OperatingPoint {
  inputs: number[];
  outputs: number[];
}

/** A model as reports and exports give it. */
export interface ModelDescription extends StateSpace {
  name: string;
  order: number;
  stable: boolean;
  poles: Complex[];
  /** One entry a real pole or a conjugate pair, slowest first. */
  modes: Mode[];
  /** One channel only: the finite zeros, listed like `modes`. */
  zeros?: Mode[];
  /** One channel only: order + 1 entries each, highest power first. */
  numerator?: number[];
  denominator?: number[];
  /** `[output][input]`; absent with a pole at z = 1. */
  dcGain?: number[][];
  matches: Match[];
  orderReason: string;
  h2Error?: number;
  family?: BuiltModel['family'];
  operatingPoint?: OperatingPoint;
  /** Percent fit of a free simulation from a fitted initial state, one entry an output; null where it is undefined. */
  fit: { data: (number | null)[]; validation?: (number | null)[] };
}
