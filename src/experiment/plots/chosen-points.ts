// Moments to show where the report has no points, because each model chooses its own.
import type { Progress } from '../../linalg/progress';
import type { BuiltModel } from '../../models/types';
import { memoized } from '../../moments/memo';
import type { MomentSolver, PointRequest } from '../../moments/types';
import { hzOfOmega, nyquistOmega, omegaOfHz, zOfOmega } from '../frequency';
import { reportPoint, withoutOverflow } from '../points';
import type { DataSummary, PointReport } from '../report';

const matchedMoments = memoized(({ matches }: BuiltModel, solver: MomentSolver, progress: Progress) => {
  const requests = new Map<string, PointRequest>();
  for (const { z, direction, derivative } of matches) {
    const key = JSON.stringify([z, direction]);
    requests.set(key, { z, direction, derivatives: Math.max(derivative, requests.get(key)?.derivatives ?? 0) });
  }
  const angle = ({ z }: PointRequest): number => Math.abs(Math.atan2(z[1], z[0]));
  return solver
    .moments(
      [...requests.values()].sort((a, b) => angle(a) - angle(b)),
      progress,
    )
    .map(withoutOverflow);
});

/** The data's moments at the points that the model matches. */
export const chosenPoints = (
  model: BuiltModel,
  solver: MomentSolver,
  data: DataSummary,
  progress: Progress,
): PointReport[] => matchedMoments(model, solver, progress).map((point) => reportPoint(point, solver, data));

/** G at 0 Hz, and at each power of ten of Hz from `lowest`, in rad/s, to the Nyquist limit. */
export function roundPoints(
  lowest: number,
  solver: MomentSolver,
  data: DataSummary,
  progress: Progress,
): PointReport[] {
  const [first, last] = [lowest, nyquistOmega(data.sampleTime)].map((omega) => Math.log10(hzOfOmega(omega)));
  const decades = Array.from(
    { length: Math.floor(last) - Math.ceil(first) + 1 },
    (_, k) => 10 ** (Math.ceil(first) + k),
  );
  const requests = [0, ...decades].map((hz) => ({ z: zOfOmega(omegaOfHz(hz), data.sampleTime), derivatives: 0 }));
  return solver.moments(requests, progress).map((point) => reportPoint(withoutOverflow(point), solver, data));
}
