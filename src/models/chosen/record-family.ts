import { range } from '../../linalg/matrix';
import type { Progress } from '../../linalg/progress';
import { restricted } from '../compose';
import { percent } from '../findings';
import { MAX_MODEL_ORDER } from '../limits';
import { samplesOf } from '../observed/signals';
import type { Units } from '../observed/units';
import { firstOrder, type OrderChoice } from '../orders';
import { remembered } from '../remembered';
import { polesOf } from '../state-space';
import type { ModelFinding } from '../types';
import type { Family, Fit } from './family';
import type { RecordFit, RecordSearch, Wish } from './record-search';

/** The orders tried first, when one is to be chosen. */
const LADDER = [0, 1, 2, 3, 4, 6, 8, 12, 16, 22, 30];
/** An error within this factor of the best is as good; the ladder ends after this many rungs that are no better. */
const AS_GOOD = 1.05;
const PATIENCE = 3;
/** Without a tolerance, nobody needs a model whose error, beyond the noise, is below this. */
const DEFAULT_TOLERANCE = 0.01;

/** The models that simulate the records best, where the data are too noisy or too poor to give the whole response. */
export class RecordFamily implements Family {
  readonly units: Units;
  readonly highest: number;
  private readonly rough = new Map<number, RecordFit>();
  private readonly full = new Map<number, RecordFit>();

  constructor(
    private readonly search: RecordSearch,
    private readonly wish: Wish,
  ) {
    this.units = search.units;
    const { signals } = search;
    const spare = (samplesOf(signals) - signals.inputs - Number(signals.offset)) * signals.outputs;
    this.highest = Math.max(0, Math.min(MAX_MODEL_ORDER, Math.floor(spare / this.unknownsAState())));
  }

  fit(order: number, progress: Progress): Fit {
    const { system, error } = remembered(this.full, order, () => {
      const below = order > this.wish.poles.length + 1 ? [this.roughFit(order - 1, progress).basis.withFixed(0)] : [];
      return this.search.fit(order, this.wish, below, true, progress);
    });
    const fixed = this.wish.poles;
    const poles = [...fixed, ...polesOf(restricted(system, range(order - fixed.length, fixed.length)))];
    return {
      system,
      error,
      mirror: { poles, radius: 1 },
      findings: order > this.highest ? [this.orderAboveData(order)] : [],
    };
  }

  roughError(order: number, progress: Progress): number {
    return Math.min(this.roughFit(order, progress).error, this.full.get(order)?.error ?? Infinity);
  }

  choose(tolerance: number | undefined, progress: Progress): OrderChoice {
    const lowest = this.wish.poles.length;
    const errorAt = (order: number): number => this.roughFit(order, progress).error;
    const tried: number[] = [];
    let best = lowest;
    for (const order of LADDER.map((rung) => lowest + rung)) {
      if (order > Math.max(lowest, this.highest / 2) || tried.length - tried.indexOf(best) > PATIENCE) break;
      tried.push(order);
      if (AS_GOOD * errorAt(order) < errorAt(best)) best = order;
      if (errorAt(best) < Math.max(AS_GOOD * this.search.noise, tolerance ?? DEFAULT_TOLERANCE)) break;
    }

    const floor = errorAt(best);
    const uncertainty = floor * Math.sqrt((best * this.unknownsAState()) / this.independentSamples(floor));
    const allowed = tolerance === undefined ? AS_GOOD * Math.hypot(floor, uncertainty) : Math.hypot(floor, tolerance);
    const goal =
      floor < (tolerance ?? DEFAULT_TOLERANCE) ? Math.max(tolerance ?? DEFAULT_TOLERANCE, AS_GOOD * floor) : allowed;
    const rung = tried.findIndex((order) => errorAt(order) <= goal);
    const order = firstOrder((tried[rung - 1] ?? lowest - 1) + 1, tried[rung], (trial) => errorAt(trial) <= goal);

    const what = this.roughFit(order, progress).predicts ? 'predicts' : 'simulates';
    const range = `any up to ${tried[tried.length - 1]}`;
    if (tolerance === undefined) {
      const how = floor < DEFAULT_TOLERANCE ? `to within ${percent(goal)}` : `about as well as ${range}`;
      return { order, reason: `The smallest order that ${what} the data ${how}.`, findings: [] };
    }
    const reason = `The smallest order that ${what} the data to within ${percent(tolerance)} of the best of ${range}.`;
    const unsure = best === lowest + LADDER[LADDER.length - 1] ? floor : uncertainty;
    if (unsure <= tolerance) return { order, reason, findings: [] };
    const message =
      `These data cannot confirm an error of ${percent(tolerance)}: the best model found is itself uncertain by about ` +
      `${percent(unsure)}. Order ${order} is delivered. Raise the tolerance, state an order, or record more or cleaner data.`;
    return { order, reason, findings: [{ code: 'tolerance-not-met', severity: 'warning', key: 'tolerance', message }] };
  }

  private roughFit(order: number, progress: Progress): RecordFit {
    return remembered(this.rough, order, () => this.search.fit(order, this.wish, [], false, progress));
  }

  private unknownsAState(): number {
    const { inputs, outputs, pieces } = this.search.signals;
    return inputs + outputs + pieces.filter(({ atRest }) => !atRest).length;
  }

  /** An error that is easy to predict varies slowly, so that many samples of it count as one. */
  private independentSamples(error: number): number {
    const { signals, noise } = this.search;
    return samplesOf(signals) * signals.outputs * Math.min(1, Math.max(noise / error, 0.1) ** 2);
  }

  private orderAboveData(order: number): ModelFinding {
    const message =
      `A model of order ${order} has more unknowns than the data have samples, so they leave it partly arbitrary. ` +
      `Use order ${this.highest} or less, or record more.`;
    return { code: 'order-above-data', severity: 'warning', key: 'order', message, suggestedOrder: this.highest };
  }
}
