import { NO_PROGRESS, type Progress } from '../linalg/progress';
import { chooseModel } from './chosen';
import { MAX_MODEL_ORDER } from './limits';
import { interpolate } from './listed';
import type { ModelOutcome, ModelRequest, ModelSource } from './types';

/** A model that matches the listed points or, without any, one that chooses its own. */
export function buildModel(source: ModelSource, request: ModelRequest, progress: Progress = NO_PROGRESS): ModelOutcome {
  if (request.order !== undefined && request.order > MAX_MODEL_ORDER) {
    const message = `Models go up to order ${MAX_MODEL_ORDER}, not ${request.order}. Lower the order.`;
    return { findings: [{ code: 'no-such-model', severity: 'error', key: 'order', message, suggestedOrder: MAX_MODEL_ORDER }] };
  }
  const { solver, points } = source;
  return points ? interpolate(solver, points, request, progress) : chooseModel(solver, request, progress);
}
