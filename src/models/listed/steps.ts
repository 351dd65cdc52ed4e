import { afterStep, type Cascade, metricOf } from './cascade';
import type { Family } from './family';
import { costOf, type Member, type Weights } from './member';

/** What smoothness and damping are worth beside the squared misfit. They settle what the data leave open. */
const PREFERENCE = 2e-3;
/** The descent's damping, in units in which the cost is near 1 and a step of 1 halves a pole's damping. */
const DAMPING = { first: 0.1, least: 1e-9, most: 1e12 };
/** A step that gains less than this ends a descent. */
const SETTLED = 1e-4;

/** Weights under which the misfit costs 1, so that the preferences fade as the fit improves. */
export function weightsFor(family: Family, misfit: number, match: number, stableStates: number): Weights {
  const fit = 1 / (misfit ** 2 + family.target.floor ** 2);
  return { fit, match, ridge: PREFERENCE, barrier: stableStates && PREFERENCE / Math.sqrt(stableStates) };
}

/** The poles of the model that best solves the linear equations on a member's cascade, stable or not. */
export function relocate(family: Family, member: Member, weights: Weights, damping: number): Cascade | undefined {
  const turning = family.outputs > 1;
  const slope = family.slope(member, weights, 'data', turning);
  const penalties = metricOf(member.cascade, turning).map(() => damping);
  return slope && afterStep(member.cascade, slope.reduced(0, penalties).solve());
}

export interface Descent {
  iterations: number;
  /** The free poles must stay stable. */
  stable: boolean;
  /** The prescribed poles' directions may change. */
  turning: boolean;
}

/**
 * Levenberg-Marquardt over the poles. `descend` cannot serve: its normal equations cannot hold conditions 10¹² times
 * as heavy as the fit, and its secant needs coordinates that stay put, while a cascade's are new after each step.
 */
export function improve(
  family: Family,
  start: Member,
  weights: Weights,
  { iterations, stable, turning }: Descent,
): Member {
  let member = family.on(start.cascade, weights) ?? start;
  let damping = DAMPING.first;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const cost = costOf(member, weights, family.inputs);
    const metric = metricOf(member.cascade, turning);
    const slope = metric.length > 0 && family.slope(member, weights, 'model', turning);
    if (!slope) break;
    for (let growth = 4; ; damping *= growth, growth *= 2) {
      const penalties = metric.map((size) => size * Math.sqrt(damping));
      const step = slope.reduced(0, penalties).solve();
      const promised = slope.gain(step);
      if (
        !(promised > SETTLED * Math.max(1e-2, Math.min(cost, 1)) + 1e-6 * cost) ||
        damping > DAMPING.most * Math.max(1, cost)
      )
        return member;
      const cascade = afterStep(member.cascade, step);
      const next = stable && !cascade?.stable ? undefined : family.on(cascade, weights);
      const gain = next ? cost - costOf(next, weights, family.inputs) : NaN;
      if (!next || !(gain > 0)) {
        damping = Math.max(damping, promised * 1e-3);
        continue;
      }
      damping = Math.max(DAMPING.least, damping * Math.max(0.1, 1 - (2 * Math.min(1, gain / promised) - 1) ** 3));
      member = next;
      break;
    }
  }
  return member;
}
