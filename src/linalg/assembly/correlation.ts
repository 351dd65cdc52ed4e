// Exact correlations by FFT. Each sample, an integer, is cut into four slices so small that their correlations
// come out of a floating-point FFT within far less than 1/2 of the integers that they are.
// The spectra of a signal's slices lie `stride` bytes apart, as do the seven sums of their products.
import { add, pair } from './double-double';
import { frequencyOffset, POINT_BYTES, pointOffset, transform } from './fft';

const SLICES: usize = 4;
/** Each slice weighs 2^14 times the one before. */
const RADIX: f64 = 16384;

/** Stores the sum of the squares, then the largest magnitude, of `factor` times an even number of samples. */
export function measure(samples: usize, count: u32, factor: f64, result: usize): void {
  const factors = f64x2.splat(factor);
  let squares = f64x2.splat(0);
  let peak = f64x2.splat(0);
  for (const end = samples + (<usize>count << 3); samples < end; samples += 16) {
    const value = f64x2.mul(v128.load(samples), factors);
    squares = f64x2.add(squares, f64x2.mul(value, value));
    peak = f64x2.pmax(peak, f64x2.abs(value));
  }
  store<f64>(result, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
  store<f64>(result, max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)), 8);
}

/** Stores the nearest whole number of `weight` in `value`, and returns the rest. */
// @inline
function cutSlice(at: usize, value: v128, weight: f64): v128 {
  const slice = f64x2.nearest(f64x2.mul(value, f64x2.splat(1 / weight)));
  v128.store(at, slice);
  return f64x2.sub(value, f64x2.mul(slice, f64x2.splat(weight)));
}

/**
 * Slices the integers nearest to `samples * factor * steps`. They become the real parts of the FFT's input,
 * or the imaginary parts if `slices` is 16 bytes further on. The two factors are apart as their product may overflow.
 */
export function sliceSamples(samples: usize, length: u32, factor: f64, steps: f64, slices: usize, stride: usize): void {
  const factors = f64x2.splat(factor);
  const stepCounts = f64x2.splat(steps);
  for (const end = samples + (<usize>length << 3); samples < end; samples += 16, slices += 32) {
    let rest = f64x2.mul(f64x2.mul(v128.load(samples), factors), stepCounts);
    rest = cutSlice(slices + 3 * stride, rest, RADIX * RADIX * RADIX);
    rest = cutSlice(slices + 2 * stride, rest, RADIX * RADIX);
    rest = cutSlice(slices + stride, rest, RADIX);
    v128.store(slices, f64x2.nearest(rest));
  }
}

/** Adds `unit` times the sum of a signal's integers to a double-double. Frequency 0 holds it without rounding. */
export function addTotal(spectra: usize, stride: usize, unit: f64, total: usize): void {
  for (let slice: usize = 0; slice < SLICES; slice++, spectra += stride, unit *= RADIX) {
    v128.store(total, add(v128.load(total), pair((load<f64>(spectra) + load<f64>(spectra, 16)) * unit, 0)));
  }
}

// @inline
function addTo(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}

// @inline
function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** sums[d] += Σ a[i] conj(b[j]) over the slices with i + j = d, at each frequency. */
export function addSpectra(a: usize, b: usize, length: u32, stride: usize, sums: usize): void {
  for (const end = a + <usize>length * POINT_BYTES; a < end; a += 32, b += 32, sums += 32) {
    for (let i: usize = 0; i < SLICES; i++) {
      const aRe = v128.load(a + i * stride);
      const aIm = v128.load(a + i * stride, 16);
      for (let j: usize = 0; j < SLICES; j++) {
        const bRe = v128.load(b + j * stride);
        const bIm = v128.load(b + j * stride, 16);
        addTo(sums + (i + j) * stride, dot(aRe, bRe, aIm, bIm));
        addTo(sums + (i + j) * stride + 16, dot(aIm, bRe, f64x2.neg(aRe), bIm));
      }
    }
  }
}

/** Adds `unit` times the integer nearest to `value` to a double-double, and returns how far that integer was. */
// @inline
function addRounded(at: usize, value: f64, unit: f64): f64 {
  const integer = nearest(value);
  v128.store(at, add(v128.load(at), pair(integer * unit, 0)));
  return abs(value - integer);
}

/**
 * Empties `sums` of a and b into double-doubles `step` bytes apart, for lags 0 to `lags`: `unit` Σ a[t + lag] b[t]
 * is added at `leading`, and `unit` Σ b[t + lag] a[t] at `trailing` unless that is the same place.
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
  const inverseLength = 1 / <f64>length;
  let error: f64 = 0;
  for (let diagonal: usize = 0; diagonal < 2 * SLICES - 1; diagonal++, sums += stride, unit *= RADIX) {
    for (let frequency: u32 = 0; frequency < length; frequency++) {
      const from = sums + frequencyOffset(frequency, length);
      store<f64>(scratch + pointOffset(frequency), load<f64>(from) * inverseLength);
      store<f64>(scratch + pointOffset(frequency), load<f64>(from, 16) * inverseLength, 16);
    }
    memory.fill(sums, 0, <usize>length * POINT_BYTES);
    // Transforming a second time is the inverse, but for the sign of the lag.
    transform(scratch, length, twiddles);
    for (let lag: u32 = 0; lag <= lags; lag++) {
      const ahead = load<f64>(scratch + frequencyOffset((length - lag) & (length - 1), length));
      error = max(error, addRounded(leading + <usize>lag * step, ahead, unit));
      if (trailing === leading) continue;
      const behind = load<f64>(scratch + frequencyOffset(lag, length));
      error = max(error, addRounded(trailing + <usize>lag * step, behind, unit));
    }
  }
  return error;
}
