// Sums of products of the spectra of slices. Slices i and j contribute to the sum numbered i + j, from 0 to 6.
// The spectra of a signal's four slices lie `stride` bytes apart, and so do the sums.
import { frequencyOffset, POINT_BYTES, pointOffset } from './fft';

// @inline
function addTo(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}

/** The real part of a conj(b). */
// @inline
function real(a: usize, b: usize): v128 {
  return f64x2.add(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
}

// @inline
function twice(value: v128): v128 {
  return f64x2.add(value, value);
}

/** Adds a signal's products with itself. They are real, so sums 2k and 2k + 1 are the two parts of spectrum k. */
export function addPowerSpectra(a0: usize, length: u32, stride: usize, sums: usize): void {
  for (const end = a0 + <usize>length * POINT_BYTES; a0 < end; a0 += 32, sums += 32) {
    const a1 = a0 + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    const sum0 = real(a0, a0);
    const sum1 = twice(real(a0, a1));
    const sum2 = f64x2.add(twice(real(a0, a2)), real(a1, a1));
    const sum3 = twice(f64x2.add(real(a0, a3), real(a1, a2)));
    const sum4 = f64x2.add(twice(real(a1, a3)), real(a2, a2));
    const sum5 = twice(real(a2, a3));
    const sum6 = real(a3, a3);
    addTo(sums, sum0);
    addTo(sums + 16, sum1);
    addTo(sums + stride, sum2);
    addTo(sums + stride + 16, sum3);
    addTo(sums + 2 * stride, sum4);
    addTo(sums + 2 * stride + 16, sum5);
    addTo(sums + 3 * stride, sum6);
  }
}

/** Adds a conj(b) to the seven spectra at `sums`. */
export function addCrossSpectra(a: usize, b: usize, length: u32, stride: usize, sums: usize): void {
  for (const end = a + <usize>length * POINT_BYTES; a < end; a += 32, b += 32, sums += 32) {
    // Four sums stay in registers. Each slice of a completes the lowest and opens the next.
    let re0 = v128.load(sums);
    let im0 = v128.load(sums, 16);
    let re1 = v128.load(sums + stride);
    let im1 = v128.load(sums + stride, 16);
    let re2 = v128.load(sums + 2 * stride);
    let im2 = v128.load(sums + 2 * stride, 16);
    let sum = sums;
    for (let slice = a; slice < a + 4 * stride; slice += stride, sum += stride) {
      const re = v128.load(slice);
      const im = v128.load(slice, 16);
      v128.store(sum, plusReal(re0, re, im, b));
      v128.store(sum, plusImaginary(im0, re, im, b), 16);
      re0 = plusReal(re1, re, im, b + stride);
      im0 = plusImaginary(im1, re, im, b + stride);
      re1 = plusReal(re2, re, im, b + 2 * stride);
      im1 = plusImaginary(im2, re, im, b + 2 * stride);
      re2 = plusReal(v128.load(sum + 3 * stride), re, im, b + 3 * stride);
      im2 = plusImaginary(v128.load(sum + 3 * stride, 16), re, im, b + 3 * stride);
    }
    v128.store(sum, re0);
    v128.store(sum, im0, 16);
    v128.store(sum + stride, re1);
    v128.store(sum + stride, im1, 16);
    v128.store(sum + 2 * stride, re2);
    v128.store(sum + 2 * stride, im2, 16);
  }
}

// @inline
function plusReal(sum: v128, re: v128, im: v128, b: usize): v128 {
  return f64x2.add(sum, f64x2.add(f64x2.mul(re, v128.load(b)), f64x2.mul(im, v128.load(b, 16))));
}

// @inline
function plusImaginary(sum: v128, re: v128, im: v128, b: usize): v128 {
  return f64x2.add(sum, f64x2.sub(f64x2.mul(im, v128.load(b)), f64x2.mul(re, v128.load(b, 16))));
}

// @inline
function storePoint(data: usize, index: u32, re: f64, im: f64): void {
  store<f64>(data + pointOffset(index), re);
  store<f64>(data + pointOffset(index), im, 16);
}

/**
 * Writes, in natural order, a spectrum whose transform has the correlation of sum 2k as its real part and that of
 * sum 2k + 1 as its imaginary part. Each sum enters by its Hermitian half, which drops what the two stretches in the
 * real and imaginary parts of a transform have to do with each other.
 */
export function pairSums(sums: usize, k: usize, power: bool, length: u32, stride: usize, paired: usize): void {
  const scale = 0.5 / <f64>length;
  const even = sums + (power ? k : k << 1) * stride;
  const odd = even + stride;
  for (let frequency: u32 = 0; frequency <= length >> 1; frequency++) {
    const opposite = (length - frequency) & (length - 1);
    const here = frequencyOffset(frequency, length);
    const there = frequencyOffset(opposite, length);
    const evenRe = load<f64>(even + here) + load<f64>(even + there);
    let evenIm: f64 = 0;
    let oddRe: f64 = 0;
    let oddIm: f64 = 0;
    if (power) oddRe = load<f64>(even + here, 16) + load<f64>(even + there, 16);
    else evenIm = load<f64>(even + here, 16) - load<f64>(even + there, 16);
    if (!power && k < 3) {
      oddRe = load<f64>(odd + here) + load<f64>(odd + there);
      oddIm = load<f64>(odd + here, 16) - load<f64>(odd + there, 16);
    }
    storePoint(paired, frequency, (evenRe - oddIm) * scale, (oddRe + evenIm) * scale);
    storePoint(paired, opposite, (evenRe + oddIm) * scale, (oddRe - evenIm) * scale);
  }
}
