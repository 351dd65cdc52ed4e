import type { Progress } from '../../linalg/progress';
import type { MomentSolver, PointMoments } from '../../moments/types';
import { range } from '../chosen/systems';
import { equalUnits } from '../chosen/units';
import { MAX_MODEL_ORDER } from '../limits';
import type { ModelOutcome, ModelRequest, OrderError } from '../types';
import { chainsOf, distinct } from './conditions';
import { Family } from './family';
import { caveats, contradiction, refusal } from './findings';
import { Orders } from './orders';
import { Search } from './search';
import { targetOf } from './target';

/** The curve of error against order has at most this many orders, and goes this far past the model's. */
const CURVE = { orders: 8, beyond: 4 };

/** The model that has every known moment at the points, and spends the freedom left on fitting the data. */
export function interpolate(
  solver: MomentSolver,
  points: readonly PointMoments[],
  request: ModelRequest,
  progress: Progress,
): ModelOutcome {
  const ruledOut = contradiction(chainsOf(points, equalUnits(solver.dataset)), request);
  if (ruledOut) return { findings: [ruledOut] };

  const target = targetOf(solver, request.poles, progress);
  const chains = chainsOf(points, target.units);
  const ordersWith = (told: Progress): Orders =>
    new Orders(new Search(new Family(chains, target, told), request.poles), request);
  const orders = ordersWith(progress);
  const asked = { order: request.order, reason: 'The order that was asked for.', findings: [] };
  const { order, reason, findings } =
    request.order === undefined && orders.smallest !== undefined ? orders.choose(orders.smallest) : asked;
  const candidate = order !== undefined && order >= request.poles.length ? orders.pick(order) : undefined;
  if (order === undefined || !candidate?.exact) return { findings: [refusal(order, orders, request)] };

  const smallestOrder = Math.min(orders.smallest ?? order, order);
  const h2Error = orders.h2Error(candidate);
  let curve: OrderError[] | undefined;
  const errorByOrder = (later: Progress): OrderError[] => {
    const others = curve ? orders : ordersWith(later);
    return (curve ??= curveOrders(order, smallestOrder)
      .map((each) => ({
        order: each,
        error: each === order ? (h2Error ?? candidate.member.misfit) : others.errorAt(each),
      }))
      .filter(({ error }) => Number.isFinite(error)));
  };
  return {
    model: {
      system: candidate.system,
      matches: distinct(
        candidate.checks.filter(({ share }) => share <= 1).map(({ match }) => match),
        points,
      ),
      orderReason: reason,
      ...(h2Error !== undefined && { h2Error }),
      ...(candidate.matches && { family: { smallestOrder, dimension: orders.dimension(order, smallestOrder) } }),
      errorByOrder,
    },
    findings: [...findings, ...caveats(candidate, orders, request)],
  };
}

function curveOrders(order: number, lowest: number): number[] {
  const count = Math.min(MAX_MODEL_ORDER, order + CURVE.beyond) - lowest + 1;
  const stride = Math.ceil(count / CURVE.orders);
  return range(count, lowest).filter((other) => (other - order) % stride === 0);
}
