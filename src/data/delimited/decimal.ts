// Decimal digits to the nearest double, without making a string of them.

/** 10^22 is the last power of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
/** Beyond this the products below could overflow, or lose their low parts to underflow. */
const LARGEST_EXPONENT = 250;
/** Well above the relative error of the double-double steps below, which is a few times 2^-106. */
const DOUBT = 2 ** -95;
const SPLITTER = 2 ** 27 + 1;

/** 10^i as the sum of entries 2i and 2i + 1, filled on first use. */
const powers = new Float64Array(2 * LARGEST_EXPONENT + 2);

function fillPower(exponent: number): void {
  const exact = 10n ** BigInt(exponent);
  powers[2 * exponent] = Number(exact);
  powers[2 * exponent + 1] = Number(exact - BigInt(Number(exact)));
}

/** a b - product exactly, where `product` is a b rounded (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The double nearest to (lead scale + tail) 10^exponent, for whole numbers lead < 2^53 and tail < scale, with scale a
 * power of ten. NaN where double-double arithmetic cannot prove the rounding, which leaves the caller to ask `Number`.
 */
export function nearestDouble(lead: number, tail: number, scale: number, exponent: number): number {
  const size = Math.abs(exponent);
  if (scale === 1 && size < EXACT_POWERS.length) {
    return exponent < 0 ? lead / EXACT_POWERS[size] : lead * EXACT_POWERS[size];
  }
  if (size > LARGEST_EXPONENT || scale > 1e15) return NaN;
  if (powers[2 * size] === 0) fillPower(size);
  const powerHigh = powers[2 * size];
  const powerLow = powers[2 * size + 1];

  const scaled = lead * scale;
  const rest = productError(lead, scale, scaled) + tail;
  const digitsHigh = scaled + rest;
  const digitsLow = rest - (digitsHigh - scaled);

  let high: number, low: number;
  if (exponent < 0) {
    high = digitsHigh / powerHigh;
    const back = high * powerHigh;
    low = (digitsHigh - back - productError(high, powerHigh, back) + digitsLow - high * powerLow) / powerHigh;
  } else {
    high = digitsHigh * powerHigh;
    low = productError(digitsHigh, powerHigh, high) + digitsHigh * powerLow + digitsLow * powerHigh;
  }
  const above = high + (low + DOUBT * high);
  return above === high + (low - DOUBT * high) ? above : NaN;
}

const UNUSUAL = {
  '.': /^([+-]?)(\d*|\d{1,3}(?:[ '’\u00a0\u202f]\d{3})+|\d{1,3}(?:,\d{3})+(?=\.)|\d{1,3}(?:,\d{3}){2,})(?:\.(\d*))?([eE][+-]?\d+|(?<=\.\d+)[+-]\d{3})?$/,
  ',': /^([+-]?)(\d*|\d{1,3}(?:[ '’\u00a0\u202f]\d{3})+|\d{1,3}(?:\.\d{3})+(?=,)|\d{1,3}(?:\.\d{3}){2,})(?:,(\d+))?([eE][+-]?\d+|(?<=,\d+)[+-]\d{3})?$/,
};

/**
 * The rarer spellings that can mean only one number: a typographic minus, grouped thousands, and Fortran's 0.1-100 for
 * 0.1e-100. NaN for anything else.
 */
export function unusualNumber(text: string, mark: '.' | ','): number {
  const [, sign, whole, fraction = '', exponent = ''] = UNUSUAL[mark].exec(text.replaceAll('−', '-')) ?? [];
  if (!whole && !fraction) return NaN;
  return Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent.replace(/^(?=[+-])/, 'e')}`);
}
