import { dot } from '../../linalg/matrix';
import { QR } from '../../linalg/qr';

export const LAGS = 6;
/** Enough samples for a guess, which must be quick. */
export const WINDOW = 1500;
/** Squared errors below this share of a signal's are rounding, and their ratio means nothing. */
const FLOOR = 1e-12;

/** The summed squared error of the best linear prediction of `target` from the last `LAGS` samples of `signals`. */
export function predictionError(target: Float64Array, signals: Float64Array[]): number {
  const predicted = target.subarray(LAGS);
  const past = signals.flatMap((values) =>
    Array.from({ length: LAGS }, (_, lag) => values.subarray(lag, lag + predicted.length)),
  );
  const qr = new QR([new Float64Array(predicted.length).fill(1), ...past], 1e-9);
  const residual = qr.rotate(predicted).subarray(qr.rank);
  return dot(residual, residual) + FLOOR * dot(predicted, predicted);
}
