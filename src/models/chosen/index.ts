import { abs, type Complex } from '../../linalg/complex';
import type { Progress } from '../../linalg/progress';
import type { MomentSolver } from '../../moments/types';
import { MAX_MODEL_ORDER } from '../limits';
import { areStable, polesOf } from '../state-space';
import type { ModelFinding, ModelOutcome, ModelRequest, OrderError } from '../types';
import { type Family, type Fit, remembered } from './family';
import { verifiedMatches } from './matches';
import { RecordFamily } from './record-family';
import { RecordSearch } from './record-search';
import { type Response, wholeResponse } from './response';
import { ResponseFamily } from './response-family';
import { range } from './systems';
import { inOwnUnits, normUnits, type Units } from './units';

/** The circle on which an unstable model's error is measured lies this factor outside its outermost pole. */
const CLEARANCE = 1.001;
/** The curve of error against order has at most this many orders, and goes this far past twice the model's. */
const CURVE = { orders: 24, beyond: 4 };

/** What all the models of one dataset share. */
interface Shared {
  units: Units;
  response?: Response;
  search?: RecordSearch;
  families: Map<string, Family>;
  outcomes: Map<string, ModelOutcome>;
}

const sharedBySolver = new WeakMap<MomentSolver, Shared>();

/** A model that chooses its own points: H2-optimal where the data give the whole response, else the best simulator. */
export function chooseModel(solver: MomentSolver, request: ModelRequest, progress: Progress): ModelOutcome {
  const shared = remembered(sharedBySolver, solver, (): Shared => {
    const units = normUnits(solver.dataset);
    return { units, response: wholeResponse(solver, units, progress), families: new Map(), outcomes: new Map() };
  });
  const key = JSON.stringify([request.order, request.tolerance, request.poles, request.stability]);
  return remembered(shared.outcomes, key, () => {
    const refusal = refuse(request);
    return refusal ? { findings: [refusal] } : build(solver, shared, request, progress);
  });
}

function refuse({ order, poles, stability }: ModelRequest): ModelFinding | undefined {
  const room = order ?? MAX_MODEL_ORDER;
  if (poles.length > room) {
    const message =
      `A model of order ${room} cannot have ${poles.length} poles (a complex one brings its conjugate). ` +
      'Raise the order, or remove poles.';
    return { code: 'too-many-poles', severity: 'error', key: 'poles', message, suggestedOrder: order && poles.length };
  }
  if (stability !== 'required' || areStable(poles)) return undefined;
  const message = 'A stable model cannot have a pole on or outside the unit circle. Move it inside, or set "stable" to false.';
  return { code: 'unstable-model', severity: 'error', key: 'poles', message };
}

function build(solver: MomentSolver, shared: Shared, request: ModelRequest, progress: Progress): ModelOutcome {
  const family = familyFor(solver, shared, request, progress);
  const choice =
    request.order === undefined
      ? family.choose(request.tolerance, progress)
      : { order: request.order, reason: 'The order that was asked for.', findings: [] };
  const fit = family.fit(choice.order, progress);
  let curve: OrderError[] | undefined;
  const errorByOrder = (later: Progress): OrderError[] =>
    (curve ??= curveOrders(choice.order, lowestOf(shared, request), family.highest).map((order) => ({
      order,
      error: order === choice.order ? fit.error : family.roughError(order, later),
    })));
  return {
    model: {
      system: inOwnUnits(fit.system, family.units),
      matches: verifiedMatches(solver, fit, family.units, progress),
      orderReason: choice.reason,
      ...(fit.h2Error !== undefined && { h2Error: fit.h2Error }),
      errorByOrder,
    },
    findings: [...choice.findings, ...fit.findings, ...stabilityFindings(shared, request, fit)],
  };
}

const reach = (poles: readonly Complex[]): number => Math.max(0, ...poles.map(abs));

const unstablePoles = ({ response }: Shared): Complex[] => (response ? polesOf(response.unstable) : []);

/** The order below which the family has no member. */
function lowestOf(shared: Shared, request: ModelRequest): number {
  return request.poles.length + (request.stability !== 'required' && keepsUnstablePart(shared, request) ? unstablePoles(shared).length : 0);
}

function keepsUnstablePart(shared: Shared, { order = Infinity, poles }: ModelRequest): boolean {
  return areStable(poles) && order >= poles.length + unstablePoles(shared).length;
}

function familyFor(solver: MomentSolver, shared: Shared, request: ModelRequest, progress: Progress): Family {
  const { poles, stability } = request;
  const { response, units, families } = shared;
  if (response && (stability !== 'required' || response.unstable.A.length === 0)) {
    const radius = keepsUnstablePart(shared, request) ? 1 : CLEARANCE * reach([[1, 0], ...poles, ...unstablePoles(shared)]);
    const create = (): Family => new ResponseFamily(response, units, poles, radius, progress);
    return remembered(families, JSON.stringify([poles, radius]), create);
  }
  const unstable = ({ required: 'never', preferred: 'plainly', free: 'freely' } as const)[stability];
  const create = (): Family => new RecordFamily((shared.search ??= new RecordSearch(solver)), { poles, unstable });
  return remembered(families, JSON.stringify([poles, unstable]), create);
}

function curveOrders(order: number, lowest: number, highest: number): number[] {
  const top = Math.max(order, Math.min(highest, MAX_MODEL_ORDER, 2 * order + CURVE.beyond));
  const stride = Math.ceil((top - lowest + 1) / CURVE.orders);
  return range(top - lowest + 1, lowest).filter((other) => (other - order) % stride === 0);
}

function stabilityFindings(shared: Shared, { poles, stability }: ModelRequest, { system }: Fit): ModelFinding[] {
  const warn = (key: ModelFinding['key'], message: string): ModelFinding[] => [
    { code: 'unstable-model', severity: 'warning', key, message },
  ];
  const magnitude = (of: Complex[]): string => `a pole of magnitude ${Number(reach(of).toPrecision(6))}`;
  const [own, plant] = [polesOf(system), unstablePoles(shared)];
  if (stability === 'free') return [];
  if (!areStable(poles)) {
    return warn('poles', 'A prescribed pole is not inside the unit circle, so the model is not stable. Move it, or set "stable" to false.');
  }
  if (stability === 'required') {
    const message = `The data show ${magnitude(plant)}, which no stable model can follow. Set "stable" to false.`;
    return plant.length > 0 ? warn('stable', message) : [];
  }
  if (areStable(own) && plant.length === 0) return [];
  const message =
    `The data show ${magnitude(plant.length > 0 ? plant : own)}, so the plant is not stable, and the model follows it. ` +
    'Set "stable" to false to accept that, or to true for the best stable model.';
  return warn('stable', message);
}
