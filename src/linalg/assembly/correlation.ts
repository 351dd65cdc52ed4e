// Exact correlations by FFT. Each sample, an integer, is cut into four slices so small that their correlations
// come out of a floating-point FFT within far less than 1/2 of the integers that they are.
import { add, pair } from './double-double';
import { frequencyOffset, transform } from './fft';
import { pairSums } from './spectra';

const SLICES: usize = 4;
/** Each slice weighs 2^14 times the one before. */
const RADIX: f64 = 16384;

/** Stores the sum of the squares, then the largest magnitude, of `factor` times an even number of samples. */
export function measure(samples: usize, count: u32, factor: f64, result: usize): void {
  const factors = f64x2.splat(factor);
  let squares = f64x2.splat(0);
  let peak = f64x2.splat(0);
  for (const end = samples + ((<usize>count) << 3); samples < end; samples += 16) {
    const value = f64x2.mul(v128.load(samples), factors);
    squares = f64x2.add(squares, f64x2.mul(value, value));
    peak = f64x2.pmax(peak, f64x2.abs(value));
  }
  store<f64>(result, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
  store<f64>(result, max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)), 8);
}

/**
 * Slices the integers nearest to `samples * factor * steps`, lowest first and `stride` bytes apart. They become the
 * real parts of the FFT's input, or the imaginary parts if `slices` is 16 bytes further on.
 */
export function sliceSamples(samples: usize, length: u32, factor: f64, steps: f64, slices: usize, stride: usize): void {
  // Apart, since their product may overflow.
  const toScale = f64x2.splat(factor);
  const toTopSlice = f64x2.splat(steps / (RADIX * RADIX * RADIX));
  const radix = f64x2.splat(RADIX);
  for (const end = samples + ((<usize>length) << 3); samples < end; samples += 16, slices += 32) {
    const from3 = f64x2.mul(f64x2.mul(v128.load(samples), toScale), toTopSlice);
    const from2 = f64x2.mul(cutWhole(slices + 3 * stride, from3), radix);
    const from1 = f64x2.mul(cutWhole(slices + 2 * stride, from2), radix);
    cutWhole(slices, f64x2.mul(cutWhole(slices + stride, from1), radix));
  }
}

/** Stores the integer nearest to `value`, and returns the rest. */
// @inline
function cutWhole(at: usize, value: v128): v128 {
  const whole = f64x2.nearest(value);
  v128.store(at, whole);
  return f64x2.sub(value, whole);
}

/** Adds `unit` times the sum of a signal's integers to a double-double. Frequency 0 holds it without rounding. */
export function addTotal(spectra: usize, stride: usize, unit: f64, total: usize): void {
  for (let slice: usize = 0; slice < SLICES; slice++, spectra += stride, unit *= RADIX) {
    v128.store(total, add(v128.load(total), pair((load<f64>(spectra) + load<f64>(spectra, 16)) * unit, 0)));
  }
}

/**
 * Rounds both parts of a point to integers, and adds `unit` times their value as two neighbouring slices to a
 * double-double. Returns how far the rounding moved them.
 */
function addRounded(at: usize, point: usize, unit: f64): f64 {
  const lower = nearest(load<f64>(point));
  const upper = nearest(load<f64>(point, 16));
  v128.store(at, add(v128.load(at), add(pair(lower * unit, 0), pair(upper * RADIX * unit, 0))));
  return max(abs(load<f64>(point) - lower), abs(load<f64>(point, 16) - upper));
}

/**
 * Turns the summed spectra of a and b into double-doubles `step` bytes apart, for lags 0 to `lags`. It adds
 * `unit` Σ a[t + lag] b[t] at `leading`, and `unit` Σ b[t + lag] a[t] at `trailing`: the same place if a is b.
 * Returns the largest distance of any result from an integer, which is the FFT's error.
 */
export function addCorrelations(
  sums: usize,
  length: u32,
  stride: usize,
  twiddles: usize,
  scratch: usize,
  lags: u32,
  unit: f64,
  leading: usize,
  trailing: usize,
  step: usize,
): f64 {
  const power = leading === trailing;
  let error: f64 = 0;
  for (let k: usize = 0; k < SLICES; k++, unit *= RADIX * RADIX) {
    pairSums(sums, k, power, length, stride, scratch);
    // Transforming a second time is the inverse, but for the sign of the lag.
    transform(scratch, length, twiddles);
    for (let lag: u32 = 0; lag <= lags; lag++) {
      const ahead = scratch + frequencyOffset((length - lag) & (length - 1), length);
      error = max(error, addRounded(leading + <usize>lag * step, ahead, unit));
      if (power) continue;
      error = max(error, addRounded(trailing + <usize>lag * step, scratch + frequencyOffset(lag, length), unit));
    }
  }
  return error;
}
