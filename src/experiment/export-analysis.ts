import type { Progress } from '../linalg/progress';
import type { MomentSolver } from '../moments/types';
import { exportReport, type ExportRequest } from './export';
import { matchedMoments } from './matched-moments';
import { dataResponse } from './plots/response';
import { reportPoint } from './points';
import type { Report } from './report';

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
    const matched = matchedMoments(models[request.model ?? 0]?.matches ?? [], solver, progress);
    return exportReport({ ...report, points: matched.map((point) => reportPoint(point, solver, data)) }, request);
  }
  return exportReport(report, request);
}
