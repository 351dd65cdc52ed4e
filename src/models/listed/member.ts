import { dot, type Matrix } from '../../linalg/matrix';
import type { Cascade } from './cascade';
import { crowding } from './crowding';
import type { Columns, Series } from './series';

/** Exact moments are aimed at this much more closely than they must be hit. */
export const EXACT_AIM = 0.03;

/** The cost of a model is `fit` misfit² + Σ (`match` miss / aim)² + `ridge` |B, D|² + `barrier` crowding(poles). */
export interface Weights {
  fit: number;
  match: number;
  ridge: number;
  barrier: number;
}

/** A cascade's columns at the target's frequencies, and their Taylor coefficients at the listed points. */
export interface Evaluated {
  cascade: Cascade;
  columns: Columns;
  taylor: Columns[];
}

/** A model, with how it fits and matches. */
export interface Member extends Evaluated {
  /** `[input]`: the columns of [B; D], then the initial states. */
  gains: Matrix;
  /** `[trial][output]`. */
  responses: Series[][];
  /** `[k][output]`: its Taylor coefficients at the listed points. */
  moments: Series[][];
  /** Relative, in the target's norm. */
  misfit: number;
  /** Σ (miss / aim)². */
  mismatch: number;
  /** For each condition, its miss over its tolerance. */
  misses: { exact: boolean; share: number }[];
}

export function costOf(
  { misfit, mismatch, gains, cascade }: Member,
  { fit, match, ridge, barrier }: Weights,
  inputs: number,
): number {
  const size = gains.slice(0, inputs).reduce((total, gain) => total + dot(gain, gain), 0);
  return fit * misfit ** 2 + match ** 2 * mismatch + ridge * size + (barrier && barrier * crowding(cascade));
}
