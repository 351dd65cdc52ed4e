import { abs, type Complex, distance, scale } from '../../linalg/complex';
import { descend, type Effort } from '../../linalg/descent';
import { type Matrix, multiply, scaled, sum, transpose } from '../../linalg/matrix';
import type { Progress } from '../../linalg/progress';
import type { MomentSolver } from '../../moments/types';
import { cut, excerpt, longestOf, samplesOf, type Signals, signalsOf } from '../observed/signals';
import { equalUnits, type Units } from '../observed/units';
import { remembered } from '../remembered';
import { polesOf } from '../state-space';
import type { StateSpace } from '../types';
import { Basis } from './basis';
import { cheapest } from './family';
import { basisNear, plainPoles, startsWithPoles, withPoles } from './modes';
import { type Problem, regress, type Regression, slopeOf } from './regression';
import { basisOfObservability, observabilities } from './subspace';

/** A stable model's slowest mode decays by at least this exponent over the longest record; none slower would show. */
const LEAST_DECAY = 0.01;
/** A mode that grows by this exponent over a record is plainly unstable, and cannot be simulated much further. */
const PLAIN_GROWTH = 5;
/** An unstable model must predict this many times better than the best stable one simulates. */
const UNSTABLE_ADVANTAGE = 2;
/** The multiplications allowed for one pass while starts are compared, for a last pass, and for all last passes. */
const WORK = { searchPass: 6e6, finalPass: 1e9, final: 1.2e9, subspace: 4e7 };
/** Starts are compared on at least this many samples, and this many an unknown. */
const LEAST_SAMPLES = { all: 2000, anUnknown: 20 };
const BRIEF: Effort = { iterations: 4, tolerance: 1e-2 };
const THOROUGH: Effort = { iterations: 25, tolerance: 1e-4 };
const FINAL_TOLERANCE = 1e-6;
/** The rows of the Hankel matrix behind a subspace start, at most, unless the order needs more. */
const SUBSPACE_ROWS = 320;

export interface RecordFit {
  system: StateSpace;
  basis: Basis;
  /** The root mean square of the error, each output counting by its own size. */
  error: number;
  /** The plant is plainly unstable, so the error is that of predicting one step ahead. */
  predicts: boolean;
}

export interface Wish {
  poles: readonly Complex[];
  /** Whether a pole may lie outside the unit circle: never, only if the plant plainly has one, or freely. */
  unstable: 'never' | 'plainly' | 'freely';
}

/** Finds the models that simulate a dataset best, from several starts, on excerpts of it while it is long. */
export class RecordSearch {
  readonly units: Units;
  readonly signals: Signals;
  /** The one-step prediction error of the deepest model, which no simulation beats. */
  readonly noise: number;
  private readonly subspaces = new Map<number, Matrix[]>();
  private readonly predictors = new Map<number, Regression>();

  constructor(solver: MomentSolver) {
    this.units = equalUnits(solver.dataset);
    this.signals = signalsOf(solver.dataset, this.units);
    this.noise = Math.hypot(...solver.predictionErrors[solver.depth]) / Math.sqrt(solver.outputs) || 0;
  }

  /** `seeds` are bases of lower orders to grow from. A search that is not `thorough` only ranks orders. */
  fit(order: number, wish: Wish, seeds: Basis[], thorough: boolean, progress: Progress): RecordFit {
    const problem = this.problem(wish);
    const brief = this.shortened(problem, order);
    const search = (starts: Basis[]): Regression => {
      const ranked = starts.map((start) => regress(brief, start, progress)).sort((a, b) => a.cost - b.cost);
      if (!thorough) return improve(brief, ranked[0], BRIEF, progress);
      const tried = ranked.map((start) => improve(brief, start, BRIEF, progress)).sort((a, b) => a.cost - b.cost);
      return cheapest(tried.slice(0, 2).map((start) => improve(brief, start, THOROUGH, progress)));
    };
    const free = (size: number): Regression => search(this.starts(size, problem.radius, seeds, thorough, progress));

    let best = free(order);
    if (wish.poles.length > 0) {
      const poles = wish.poles.map((pole) => scale(pole, 1 / problem.radius));
      best = search(startsWithPoles(poles, best.basis, free(order - poles.length).basis));
    } else if (wish.unstable !== 'never' && this.isPlainlyUnstable(order, errorOf(brief, best), progress)) {
      return this.finish(this.prediction(), this.predictor(order, progress), thorough, progress);
    }
    return this.finish(problem, best, thorough, progress);
  }

  private problem({ poles, unstable }: Wish): Problem {
    const longest = longestOf(this.signals);
    const outermost = Math.max(0, ...poles.map(abs));
    const bound = 1 + (unstable === 'freely' ? PLAIN_GROWTH : -LEAST_DECAY) / longest;
    const beyond = outermost < 1 ? (1 + outermost) / 2 : outermost * (1 + LEAST_DECAY / longest);
    const radius = Math.max(bound, beyond);
    const signals =
      radius > Math.max(1, bound) ? cut(this.signals, (2 * PLAIN_GROWTH) / Math.log(radius) + 8) : this.signals;
    return { signals, radius, predicts: false, ridge: this.ridge() };
  }

  private prediction(): Problem {
    return { signals: this.signals, radius: 1, predicts: true, ridge: this.ridge() };
  }

  /** Coefficients are about 1 in these units, so this is the weight of that prior knowledge against the noise. */
  private ridge(): number {
    return Math.max(this.noise, Number.EPSILON) ** 2;
  }

  private shortened(problem: Problem, order: number): Problem {
    const { inputs, outputs } = this.signals;
    const least = Math.max(LEAST_SAMPLES.all, (LEAST_SAMPLES.anUnknown * order * (inputs + outputs)) / outputs);
    return { ...problem, signals: excerpt(problem.signals, Math.max(least, WORK.searchPass / workOf(problem, order))) };
  }

  private starts(order: number, radius: number, seeds: Basis[], thorough: boolean, progress: Progress): Basis[] {
    const { outputs } = this.signals;
    const grown = (basis: Basis, pole: number): Basis =>
      withPoles(basis, plainPoles(pole, order - basis.order, outputs));
    if (order === 0) return [Basis.empty(outputs)];
    const starts = this.horizons(order, thorough).flatMap((horizon) =>
      remembered(this.subspaces, horizon, () =>
        observabilities(excerpt(this.signals, WORK.subspace / horizon), horizon, progress),
      ).map((observability) => basisOfObservability(observability, outputs, order, radius)),
    );
    for (const seed of seeds) if (seed.order < order) starts.push(grown(seed, 0), grown(seed, 0.9));
    if (thorough) {
      const { A, C } = plantOf(this.predictor(order, progress).system);
      starts.push(basisNear(scaled(transpose(A), 1 / radius), transpose(C), outputs));
    }
    return starts.length > 0 ? starts : [grown(Basis.empty(outputs), 0.5)];
  }

  /** Powers of two, which orders share, as far as the records have about twice as many columns as rows for them. */
  private horizons(order: number, thorough: boolean): number[] {
    const { inputs, outputs, pieces } = this.signals;
    const rowsAStep = 2 * (inputs + outputs);
    const affordable = Math.min(
      samplesOf(this.signals) / (2 * rowsAStep + 2 * pieces.length),
      longestOf(this.signals) / 3,
    );
    const least = 2 ** Math.ceil(Math.log2(Math.max(8, order / outputs + 2)));
    const most = Math.max(least, Math.floor(SUBSPACE_ROWS / rowsAStep / (thorough ? 1 : 2)));
    const wanted = [least, Math.min(2 * least, most), most].map((horizon) => Math.floor(Math.min(horizon, affordable)));
    return [...new Set(wanted)].filter((horizon) => horizon >= 2);
  }

  /** The best one-step predictor (ARMAX), descending from the one with all poles at 0 (ARX). */
  private predictor(order: number, progress: Progress): Regression {
    return remembered(this.predictors, order, () => {
      const problem = this.shortened(this.prediction(), order);
      const start = withPoles(Basis.empty(this.signals.outputs), plainPoles(0, order, this.signals.outputs));
      return improve(problem, regress(problem, start, progress), { iterations: 10, tolerance: 1e-3 }, progress);
    });
  }

  /** A pole that only fits noise moves when the order rises; one of the plant's stays. */
  private isPlainlyUnstable(order: number, stableError: number, progress: Progress): boolean {
    if (order === 0 || stableError < UNSTABLE_ADVANTAGE * this.noise) return false;
    const polesAt = (size: number): Complex[] => polesOf(plantOf(this.predictor(size, progress).system));
    const growing = polesAt(order).filter((pole) => Math.log(abs(pole)) * samplesOf(this.signals) > PLAIN_GROWTH);
    const error = errorOf(this.shortened(this.prediction(), order), this.predictor(order, progress));
    if (growing.length === 0 || stableError < UNSTABLE_ADVANTAGE * error) return false;
    const others = polesAt(order + 2);
    return growing.some((pole) => others.some((other) => distance(pole, other) < (abs(pole) - 1) / 2));
  }

  /** The last descent, on as much of the data as its order allows. */
  private finish(whole: Problem, found: Regression, thorough: boolean, progress: Progress): RecordFit {
    const work = workOf(whole, found.basis.order);
    const brief = this.shortened(whole, found.basis.order);
    const samples = Math.max(samplesOf(brief.signals), WORK.finalPass / work);
    const problem = thorough ? { ...whole, signals: excerpt(whole.signals, samples) } : brief;
    const iterations = Math.min(THOROUGH.iterations, Math.ceil(WORK.final / (work * samplesOf(problem.signals))));
    const effort = { iterations, tolerance: FINAL_TOLERANCE };
    const best = thorough ? improve(problem, regress(problem, found.basis, progress), effort, progress) : found;
    return { system: plantOf(best.system), basis: best.basis, error: errorOf(problem, best), predicts: whole.predicts };
  }
}

/** The multiplications a sample of one pass with the Jacobian. */
function workOf({ signals: { inputs, outputs }, predicts }: Problem, order: number): number {
  const filters = inputs + (predicts ? 2 : 1) * outputs;
  return (outputs * ((order * filters + inputs + 4) ** 2 + 3 * filters * order * (order + 6))) / 2;
}

const errorOf = ({ signals }: Problem, { cost }: Regression): number =>
  Math.sqrt(cost / (samplesOf(signals) * signals.outputs));

function improve(problem: Problem, start: Regression, effort: Effort, progress: Progress): Regression {
  if (start.basis.order === start.basis.fixed || start.cost === Infinity) return start;
  return descend<Regression>(
    {
      cost: ({ cost }) => cost,
      slope: (at) => slopeOf(problem, at, progress),
      move: ({ basis }, step) => regress(problem, basis.moved(step), progress),
    },
    start,
    effort,
  );
}

/** The predictor x[t+1] = A x + B u + L y is that of the plant (A + L C, B + L D, C, D). */
function plantOf({ A, B, C, D }: StateSpace): StateSpace {
  const inputs = D[0].length;
  const [own, L] = [B.map((row) => row.slice(0, inputs)), B.map((row) => row.slice(inputs))];
  if (!L[0]?.length) return { A, B, C, D };
  return { A: sum(A, multiply(L, C)), B: sum(own, multiply(L, D)), C, D };
}
