// A complex radix-4 FFT, in place, whose output is in bit-reversed order. Lengths are powers of two, from 16.
// Points 2j and 2j + 1 share 32 bytes: both real parts, then both imaginary parts.

export const POINT_BYTES: usize = 16;

/** The offset of a point's real part. Its imaginary part is 16 bytes on. */
// @inline
export function pointOffset(index: u32): usize {
  return <usize>(((index >> 1) << 5) | ((index & 1) << 3));
}

/** The offset at which `transform` leaves a frequency. */
// @inline
export function frequencyOffset(frequency: u32, length: u32): usize {
  let bits = bswap<u32>(frequency);
  bits = ((bits >> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  return pointOffset(bits >> (clz(length) + 1));
}

/** Writes w, w² and w³ for each butterfly of each pass, in the order of their use: `length` points at most. */
export function fillTwiddles(twiddles: usize, length: u32): void {
  for (let span = length; span >= 8; span >>= 2) {
    for (let index: u32 = 0; index < span >> 2; index++) {
      for (let power: u32 = 1; power <= 3; power++) {
        const at = twiddles + <usize>((index >> 1) * 96 + (power - 1) * 32 + (index & 1) * 8);
        NativeMath.sincos((-2 * Math.PI * <f64>(index * power)) / <f64>span);
        store<f64>(at, NativeMath.sincos_cos);
        store<f64>(at, NativeMath.sincos_sin, 16);
      }
    }
    twiddles += <usize>span * 12;
  }
}

// @inline
function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load(twiddle);
  const sin = v128.load(twiddle, 16);
  v128.store(at, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
  v128.store(at, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)), 16);
}

/** Splits each transform of `span` points into four of a quarter the length. */
function radix4Pass(data: usize, end: usize, span: u32, twiddles: usize): void {
  const quarter = <usize>(span >> 2) * POINT_BYTES;
  for (let start = data; start < end; start += 4 * quarter) {
    for (let a = start, twiddle = twiddles; a < start + quarter; a += 32, twiddle += 96) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const aRe = v128.load(a);
      const cRe = v128.load(c);
      const evenSumRe = f64x2.add(aRe, cRe);
      const evenGapRe = f64x2.sub(aRe, cRe);
      const bRe = v128.load(b);
      const dRe = v128.load(d);
      const oddSumRe = f64x2.add(bRe, dRe);
      const oddGapRe = f64x2.sub(bRe, dRe);
      v128.store(a, f64x2.add(evenSumRe, oddSumRe));
      const aIm = v128.load(a, 16);
      const cIm = v128.load(c, 16);
      const evenSumIm = f64x2.add(aIm, cIm);
      const evenGapIm = f64x2.sub(aIm, cIm);
      const bIm = v128.load(b, 16);
      const dIm = v128.load(d, 16);
      const oddSumIm = f64x2.add(bIm, dIm);
      const oddGapIm = f64x2.sub(bIm, dIm);
      v128.store(a, f64x2.add(evenSumIm, oddSumIm), 16);
      storeTurned(b, f64x2.sub(evenSumRe, oddSumRe), f64x2.sub(evenSumIm, oddSumIm), twiddle + 32);
      storeTurned(c, f64x2.add(evenGapRe, oddGapIm), f64x2.sub(evenGapIm, oddGapRe), twiddle);
      storeTurned(d, f64x2.sub(evenGapRe, oddGapIm), f64x2.add(evenGapIm, oddGapRe), twiddle + 64);
    }
  }
}

/** Stores (x0 + x1, x0 - x1) at `at`, and the same of y at `at + 32`. */
// @inline
function storeLaneButterflies(at: usize, x: v128, y: v128): void {
  const first = v128.shuffle<f64>(x, y, 0, 2);
  const second = v128.shuffle<f64>(x, y, 1, 3);
  const sum = f64x2.add(first, second);
  const gap = f64x2.sub(first, second);
  v128.store(at, v128.shuffle<f64>(sum, gap, 0, 2));
  v128.store(at, v128.shuffle<f64>(sum, gap, 1, 3), 32);
}

function finishSpansOf2(data: usize, end: usize): void {
  for (let at = data; at < end; at += 64) {
    storeLaneButterflies(at, v128.load(at), v128.load(at, 32));
    storeLaneButterflies(at + 16, v128.load(at, 16), v128.load(at, 48));
  }
}

function finishSpansOf4(data: usize, end: usize): void {
  for (let at = data; at < end; at += 64) {
    const aRe = v128.load(at);
    const aIm = v128.load(at, 16);
    const bRe = v128.load(at, 32);
    const bIm = v128.load(at, 48);
    const gapRe = f64x2.sub(aRe, bRe);
    const gapIm = f64x2.sub(aIm, bIm);
    // The second lane of the difference turns by -i.
    storeLaneButterflies(at, f64x2.add(aRe, bRe), v128.shuffle<f64>(gapRe, gapIm, 0, 3));
    storeLaneButterflies(at + 16, f64x2.add(aIm, bIm), v128.shuffle<f64>(gapIm, f64x2.neg(gapRe), 0, 3));
  }
}

/** X[f] = Σ x[t] exp(-2πi f t / length). */
export function transform(data: usize, length: u32, twiddles: usize): void {
  const end = data + <usize>length * POINT_BYTES;
  let span = length;
  for (; span >= 8; span >>= 2) {
    radix4Pass(data, end, span, twiddles);
    twiddles += <usize>span * 12;
  }
  if (span === 4) finishSpansOf4(data, end);
  else finishSpansOf2(data, end);
}
