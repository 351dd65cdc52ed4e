// The data's moments at the points that a model chose for itself, which the report lists only as matches.
import type { Progress } from '../../linalg/progress';
import type { BuiltModel } from '../../models/types';
import { memoized } from '../../moments/memo';
import type { MomentSolver, PointRequest } from '../../moments/types';
import { reportPoint, withoutOverflow } from '../points';
import type { DataSummary, PointReport } from '../report';

const matchedMoments = memoized(({ matches }: BuiltModel, solver: MomentSolver, progress: Progress) => {
  const requests = new Map<string, PointRequest>();
  for (const { z, direction, derivative } of matches) {
    const key = JSON.stringify([z, direction]);
    requests.set(key, { z, direction, derivatives: Math.max(derivative, requests.get(key)?.derivatives ?? 0) });
  }
  const angle = ({ z }: PointRequest): number => Math.abs(Math.atan2(z[1], z[0]));
  return solver.moments([...requests.values()].sort((a, b) => angle(a) - angle(b)), progress).map(withoutOverflow);
});

export const chosenPoints = (model: BuiltModel, solver: MomentSolver, data: DataSummary, progress: Progress): PointReport[] =>
  matchedMoments(model, solver, progress).map((point) => reportPoint(point, solver, data));
