import type { Progress } from '../linalg/progress';
import type { Match } from '../models/types';
import type { MomentSolver, PointRequest } from '../moments/types';
import { exportReport, type ExportRequest } from './export';
import { dataResponse } from './plots/response';
import { reportPoint } from './points';
import type { Report } from './report';

/** Each point once, with its highest matched derivative. */
function pointsOf(matches: readonly Match[]): PointRequest[] {
  const points = new Map<string, PointRequest>();
  for (const { z, direction, derivative } of matches) {
    const key = JSON.stringify([z, direction]);
    points.set(key, { z, direction, derivatives: Math.max(derivative, points.get(key)?.derivatives ?? 0) });
  }
  return [...points.values()];
}

/** Asks the solver for the tables that a report does not hold, then exports. */
export function exportAnalysis(
  { report, solver }: { report: Report; solver?: MomentSolver },
  request: ExportRequest,
  progress: Progress,
): ReturnType<typeof exportReport> {
  const { data, pointSource, models } = report;
  if (solver && data && request.format === 'response') {
    return exportReport(report, request, dataResponse(solver, data.sampleTime, progress));
  }
  if (solver && data && request.format === 'moments' && pointSource === 'chosen') {
    const matched = solver.moments(pointsOf(models[request.model ?? 0]?.matches ?? []), progress);
    return exportReport({ ...report, points: matched.map((point) => reportPoint(point, solver, data)) }, request);
  }
  return exportReport(report, request);
}
