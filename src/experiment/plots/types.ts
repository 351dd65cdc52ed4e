// Everything the panel draws, ready to draw. NaN means that the data say nothing there, so these values travel by
// structured clone, never as JSON text.
import type { OrderError } from '../../models/types';
import type { Verdict } from '../../moments/types';

/** One input-output pair over `FrequencyPlots.omega`. Phases are unwrapped, all curves of a pair onto one branch. */
export interface BodeCurve {
  decibels: Float64Array;
  degrees: Float64Array;
}

export interface DataBodeCurve extends BodeCurve {
  band: { low: BodeCurve; high: BodeCurve };
}

/** A matched or listed point on the unit circle, on the same phase branch as the curves. */
export interface BodeMark {
  omega: number;
  decibels: number;
  degrees: number;
}

/** `[output][input]`. */
export type ByChannel<T> = T[][];

export interface FrequencyPlots {
  /** rad/s, ascending and positive, ending at the Nyquist limit. It includes every listed or found frequency. */
  omega: Float64Array;
  /** The same frequencies in Hz. */
  hz: Float64Array;
  verdicts: Verdict[];
  data: ByChannel<DataBodeCurve>;
  /** The report's known moments that lie on the unit circle. */
  points: ByChannel<BodeMark[]>;
  reference?: ByChannel<BodeCurve>;
}

/** Informativity over the upper half of the complex plane; the lower half mirrors it. */
export interface PlanePlot {
  re: Float64Array;
  im: Float64Array;
  /** `[im][re]`. */
  verdicts: Verdict[][];
  /** `[im][re]`: how many digits of the moment are known; 0 where it is not informative. */
  digits: number[][];
}

/** Samples against seconds. A long signal keeps the smallest and largest sample of each stretch, so peaks survive. */
export interface Trace {
  time: Float64Array;
  values: Float64Array;
}

export interface RecordPlots {
  /** "Record 2", "Validation". */
  label: string;
  inputs: Trace[];
  outputs: Trace[];
}

export interface ModelPlots {
  bode: ByChannel<BodeCurve>;
  matched: ByChannel<BodeMark[]>;
  step: ByChannel<Trace>;
  /** `[record][output]`, in the order of `Plots.records`, operating point included. */
  simulated: Trace[][];
  errorByOrder?: OrderError[];
}

export interface Plots {
  frequency: FrequencyPlots;
  plane: PlanePlot;
  /** `[order][output]`, relative to the output's size. */
  predictionErrors: number[][];
  /** The experiment's records, then the validation record. */
  records: RecordPlots[];
  /** In the order of the report's models. */
  models: ModelPlots[];
}
