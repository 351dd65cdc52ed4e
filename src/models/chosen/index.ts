import type { Complex } from '../../linalg/complex';
import type { Progress } from '../../linalg/progress';
import type { MomentSolver } from '../../moments/types';
import { instability, outermostPole, UNSTABLE_PRESCRIPTION } from '../findings';
import { type Response, wholeResponse } from '../observed/response';
import { inOwnUnits, normUnits, type Units } from '../observed/units';
import { askedOrder, ordersAround } from '../orders';
import { remembered } from '../remembered';
import { areStable, polesOf, reach } from '../state-space';
import type { ModelFinding, ModelOutcome, ModelRequest, OrderError } from '../types';
import type { Family, Fit } from './family';
import { verifiedMatches } from './matches';
import { RecordFamily } from './record-family';
import { RecordSearch } from './record-search';
import { ResponseFamily } from './response-family';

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
}

const sharedBySolver = new WeakMap<MomentSolver, Shared>();

/** A model that chooses its own points: H2-optimal where the data give the whole response, else the best simulator. */
export function chooseModel(solver: MomentSolver, request: ModelRequest, progress: Progress): ModelOutcome {
  const shared = remembered(sharedBySolver, solver, (): Shared => {
    const units = normUnits(solver.dataset);
    return { units, response: wholeResponse(solver, progress), families: new Map() };
  });
  return build(solver, shared, request, progress);
}

function build(solver: MomentSolver, shared: Shared, request: ModelRequest, progress: Progress): ModelOutcome {
  const family = familyFor(solver, shared, request, progress);
  const choice = request.order === undefined ? family.choose(request.tolerance, progress) : askedOrder(request.order);
  const fit = family.fit(choice.order, progress);
  const highest = Math.min(family.highest, 2 * choice.order + CURVE.beyond);
  let curve: OrderError[] | undefined;
  const errorByOrder = (later: Progress): OrderError[] =>
    (curve ??= ordersAround(choice.order, lowestOf(shared, request), highest, CURVE.orders).map((order) => ({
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

const unstablePoles = ({ response }: Shared): Complex[] => (response ? polesOf(response.unstable) : []);

/** The order below which the family has no member. */
function lowestOf(shared: Shared, request: ModelRequest): number {
  return (
    request.poles.length +
    (request.stability !== 'required' && keepsUnstablePart(shared, request) ? unstablePoles(shared).length : 0)
  );
}

function keepsUnstablePart(shared: Shared, { order = Infinity, poles }: ModelRequest): boolean {
  return areStable(poles) && order >= poles.length + unstablePoles(shared).length;
}

function familyFor(solver: MomentSolver, shared: Shared, request: ModelRequest, progress: Progress): Family {
  const { poles, stability } = request;
  const { response, units, families } = shared;
  if (response && (stability !== 'required' || response.unstable.A.length === 0)) {
    const radius = keepsUnstablePart(shared, request)
      ? 1
      : CLEARANCE * reach([[1, 0], ...poles, ...unstablePoles(shared)]);
    const create = (): Family => new ResponseFamily(response, units, poles, radius, progress);
    return remembered(families, JSON.stringify([poles, radius]), create);
  }
  const unstable = ({ required: 'never', preferred: 'plainly', free: 'freely' } as const)[stability];
  const create = (): Family => new RecordFamily((shared.search ??= new RecordSearch(solver)), { poles, unstable });
  return remembered(families, JSON.stringify([poles, unstable]), create);
}

function stabilityFindings(shared: Shared, { poles, stability }: ModelRequest, { system }: Fit): ModelFinding[] {
  const [own, plant] = [polesOf(system), unstablePoles(shared)];
  if (stability === 'free') return [];
  if (!areStable(poles)) return [UNSTABLE_PRESCRIPTION];
  if (stability === 'required') {
    const message = `The data show ${outermostPole(plant)}, which no stable model can follow. Set "stable" to false.`;
    return plant.length > 0 ? [instability('stable', message)] : [];
  }
  if (areStable(own) && plant.length === 0) return [];
  const message =
    `The data show ${outermostPole(plant.length > 0 ? plant : own)}, so the plant is not stable, and the model follows it. ` +
    'Set "stable" to false to accept that, or to true for the best stable model.';
  return [instability('stable', message)];
}
