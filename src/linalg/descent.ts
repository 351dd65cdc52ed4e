import { cholesky, solveLower, solveLowerTransposed } from './cholesky';
import { apply, dot, type Matrix, zeros } from './matrix';

/** Near a state, the cost |r|² is about cost + 2 gradient' s + s' curvature s after a step s. */
export interface Slope {
  /** J' r, where J is the Jacobian of the residual r. */
  gradient: number[];
  /** J' J. */
  curvature: Matrix;
}

/** A least-squares problem over any kind of state. Its functions are the place to call `Progress`. */
export interface Landscape<State> {
  /** The sum of squared residuals. */
  cost(state: State): number;
  slope(state: State): Slope;
  /** The state after a step; undefined where that is not allowed, so that a shorter step is tried. */
  move(state: State, step: number[]): State | undefined;
}

export interface Effort {
  iterations: number;
  /** The descent ends when a step gains less than this share of the cost, and promised no more. */
  tolerance: number;
}

const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-12;
/** Damping this far above the curvature leaves steps that change nothing. */
const MOST_DAMPING = 1e9;
/** A secant update is skipped where its divisor is this small a share of its terms, as it would be mostly rounding. */
const SECANT_GUARD = 1e-6;

/**
 * Levenberg-Marquardt: solves (J'J + S + damping diag(J'J)) s = -J'r, and takes only steps that lower the cost.
 * S estimates, from successive gradients, the curvature that J'J leaves out; without it the descent crawls wherever
 * the residual stays large. It is used while it predicts the cost better than J'J alone (Dennis, Gay and Welsch).
 */
export function descend<State>(landscape: Landscape<State>, start: State, { iterations, tolerance }: Effort): State {
  let state = start;
  let damping = FIRST_DAMPING;
  let secant: Matrix = [];
  let trusted = false;
  let previous: { step: number[]; gradient: number[] } | undefined;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const cost = landscape.cost(state);
    const slope = landscape.slope(state);
    const { gradient, curvature } = slope;
    if (gradient.every((entry) => entry === 0)) break;
    if (previous) updateSecant(secant, slope, previous.step, previous.gradient);
    else secant = zeros(gradient.length, gradient.length);

    for (let growth = 4; ; damping *= growth, growth *= 2) {
      if (damping > MOST_DAMPING) return state;
      let step: number[] | undefined = trusted ? dampedStep(slope, damping, secant) : undefined;
      trusted = step !== undefined;
      step ??= dampedStep(slope, damping);
      if (!step) continue;
      const plain: number = -2 * dot(gradient, step) - dot(step, apply(curvature, step));
      const corrected: number = plain - dot(step, apply(secant, step));
      const promised = trusted ? corrected : plain;
      const next = landscape.move(state, step);
      const gain = next === undefined ? NaN : cost - landscape.cost(next);
      const settled = promised <= tolerance * cost && !(gain > tolerance * cost);
      trusted = Math.abs(gain - corrected) < Math.abs(gain - plain);
      if (next === undefined || !(gain > 0)) {
        if (settled) return state;
        damping = Math.max(damping, FIRST_DAMPING ** 2);
        continue;
      }
      if (settled) return next;
      damping = Math.max(LEAST_DAMPING, damping * Math.max(0.1, 1 - (2 * (gain / promised) - 1) ** 3));
      [state, previous] = [next, { step, gradient }];
      break;
    }
  }
  return state;
}

function dampedStep({ gradient, curvature }: Slope, damping: number, secant?: Matrix): number[] | undefined {
  const damped = curvature.map((row, i) => row.map((entry, j) => entry + (secant ? secant[i][j] : 0)));
  damped.forEach((row, i) => (row[i] += damping * (curvature[i][i] > 0 ? curvature[i][i] : 1)));
  const L = cholesky(damped);
  return L && solveLowerTransposed(L, solveLower(L, gradient)).map((entry) => -entry);
}

/** The symmetric rank-two change after which (J'J + S) step is the change of the gradient. */
function updateSecant(secant: Matrix, { gradient, curvature }: Slope, step: number[], before: number[]): void {
  const change = gradient.map((entry, i) => entry - before[i]);
  const divisor = dot(change, step);
  if (!(divisor > SECANT_GUARD * change.reduce((sum, entry, i) => sum + Math.abs(entry * step[i]), 0))) return;
  const wanted = apply(curvature, step).map((entry, i) => change[i] - entry);
  const present = apply(secant, step);
  // S shrinks with the residual, so what was learnt far from the minimum is scaled down.
  const kept = Math.min(1, Math.abs(dot(step, wanted) / dot(step, present)) || 0);
  const miss = wanted.map((entry, i) => entry - kept * present[i]);
  const along = dot(miss, step) / divisor;
  secant.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) {
      row[j] = kept * row[j] + (miss[i] * change[j] + change[i] * miss[j] - along * change[i] * change[j]) / divisor;
    }
  });
}
