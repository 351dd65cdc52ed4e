// Double-double arithmetic: a number is the unevaluated sum of a high and a low double, about 106 bits in all.
// A single number travels as the two lanes of a v128. A column keeps its high and its low parts in separate arrays.

/** Veltkamp's constant, 2^27 + 1. */
const SPLITTER: f64 = 134217729;
/** Keeps the leading 26 bits of a double. */
const LEADING_BITS: i64 = -134217728;

// @inline
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

// @inline
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

// @inline
export function pair(highPart: f64, lowPart: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(highPart), 1, lowPart);
}

// @inline
function normalised(large: f64, small: f64): v128 {
  const sum = large + small;
  return pair(sum, small - (sum - large));
}

/** The nearest 26-bit number. What remains of `a` fits 26 bits too, so products of the halves are exact. */
// @inline
function leadingHalf(a: f64): f64 {
  const spread = SPLITTER * a;
  return spread - (spread - a);
}

/** The error is about 2^-105 of the larger operand, which is all that a backward-stable method needs. */
export function add(a: v128, b: v128): v128 {
  const sum = high(a) + high(b);
  const fromB = sum - high(a);
  return normalised(sum, high(a) - (sum - fromB) + (high(b) - fromB) + (low(a) + low(b)));
}

export function multiply(a: v128, b: v128): v128 {
  const product = high(a) * high(b);
  const a1 = leadingHalf(high(a));
  const a2 = high(a) - a1;
  const b1 = leadingHalf(high(b));
  const b2 = high(b) - b1;
  const error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
  return normalised(product, error + (high(a) * low(b) + low(a) * high(b)));
}

export function divide(a: v128, b: v128): v128 {
  const quotient = high(a) / high(b);
  const remainder = add(a, multiply(b, pair(-quotient, 0)));
  return normalised(quotient, high(remainder) / high(b));
}

/** The entry of a column whose high part is at `at` and whose low part is `gap` bytes on. */
// @inline
export function loadEntry(at: usize, gap: usize): v128 {
  return pair(load<f64>(at), load<f64>(at + gap));
}

// @inline
export function storeEntry(at: usize, gap: usize, value: v128): void {
  store<f64>(at, high(value));
  store<f64>(at + gap, low(value));
}

/** y += factor * x over `rows` entries, two at a time: both columns need one spare entry at the end. */
export function addMultiple(y: usize, x: usize, gap: usize, rows: i32, factor: v128): void {
  const f = f64x2.splat(high(factor));
  const fLow = f64x2.splat(low(factor));
  const f1 = f64x2.splat(leadingHalf(high(factor)));
  const f2 = f64x2.sub(f, f1);
  const mask = i64x2.splat(LEADING_BITS);
  for (const end = x + ((<usize>rows) << 3); x < end; x += 16, y += 16) {
    const xHigh = v128.load(x);
    const x1 = v128.and(xHigh, mask);
    const x2 = f64x2.sub(xHigh, x1);
    const product = f64x2.mul(f, xHigh);
    let error = f64x2.sub(f64x2.mul(f1, x1), product);
    error = f64x2.add(f64x2.add(error, f64x2.mul(f1, x2)), f64x2.mul(f2, x1));
    error = f64x2.add(error, f64x2.mul(f2, x2));
    const lows = f64x2.add(f64x2.add(f64x2.mul(f, v128.load(x + gap)), f64x2.mul(fLow, xHigh)), v128.load(y + gap));

    const yHigh = v128.load(y);
    const sum = f64x2.add(yHigh, product);
    const fromProduct = f64x2.sub(sum, yHigh);
    const lost = f64x2.add(f64x2.sub(yHigh, f64x2.sub(sum, fromProduct)), f64x2.sub(product, fromProduct));
    const small = f64x2.add(f64x2.add(error, lows), lost);
    const result = f64x2.add(sum, small);
    v128.store(y, result);
    v128.store(y + gap, f64x2.sub(small, f64x2.sub(result, sum)));
  }
}
