// All that the panel draws. What does not depend on the points is kept with the solver or the model it came from,
// so that an edit costs only what it changed.
import type { Progress } from '../../linalg/progress';
import type { BuiltModel } from '../../models/types';
import type { Dataset, MomentSolver } from '../../moments/types';
import { omegaOfZ } from '../frequency';
import type { Report } from '../report';
import type { Reference } from '../schema';
import { chosenPoints } from './chosen-points';
import { frequencyPlots } from './frequency-plots';
import { memoized } from './memo';
import { planePlot } from './plane';
import { isolatedOf } from './sampling';
import { timePlots } from './time-plots';
import type { Plots } from './types';

export interface PlotSources {
  report: Report;
  solver: MomentSolver;
  /** In the order of the report's models. */
  built: BuiltModel[];
  validation?: Dataset;
  reference?: Reference;
}

const errorByOrder = memoized((model: BuiltModel, progress: Progress) =>
  model.errorByOrder?.(progress).filter(({ error }) => Number.isFinite(error)),
);

export function computePlots(sources: PlotSources, progress: Progress): Plots {
  const { report, solver, built, validation } = sources;
  const { data } = report;
  const sampleTime = data?.sampleTime ?? 1;
  const bode = frequencyPlots(sources, sampleTime, progress);
  const models = built.map(({ system }, index) => ({ system, description: report.models[index] }));
  const time = timePlots({ dataset: solver.dataset, validation }, models, sampleTime, progress);
  return {
    frequency: bode.frequency,
    plane: planePlot(solver, progress),
    isolated: isolatedOf(solver, progress)?.map(({ z }) => ({ z, omega: omegaOfZ(z, sampleTime) })),
    predictionErrors: solver.predictionErrors,
    records: time.records,
    models: built.map((model, index) => ({
      ...bode.models[index],
      ...time.models[index],
      errorByOrder: errorByOrder(model, progress),
      ...(data && report.pointSource === 'chosen' && { chosenPoints: chosenPoints(model, solver, data, progress) }),
    })),
  };
}
