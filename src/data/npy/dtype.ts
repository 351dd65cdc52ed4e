import { damaged } from '../binary/errors';
import type { decodeNumbers } from '../binary/numbers';
import { type NumericArray, packedStrides, product } from '../binary/variables';
import type { Literal } from './literal';

/** One field of a structured type, or the whole of a plain one. */
export interface Field {
  /** Empty for a plain type. */
  path: string[];
  /** Bytes from the start of an item. */
  offset: number;
  /** Those of the field itself, within one item. */
  shape: number[];
  strides: number[];
  /** How to read it, or what it is instead of real numbers. */
  content: Pick<NumericArray, 'type' | 'isTime' | 'decode'> | string;
}

export const PICKLED = 'made of Python objects, which are never unpickled';

const KINDS = { f: 'float', i: 'int', u: 'uint', b: 'uint' } as const;
const OTHERS: Record<string, string | undefined> = { c: 'complex', S: 'text', a: 'text', U: 'text', O: PICKLED };
const TICK_SECONDS = new Map(Object.entries({ W: 604_800, D: 86_400, h: 3600, m: 60, s: 1 }));
const TICKS_A_SECOND = new Map(Object.entries({ ms: 1e3, us: 1e6, ns: 1e9, ps: 1e12, fs: 1e15, as: 1e18 }));
const NOT_A_TIME = -(2n ** 63n);
/** NumPy's own limit. */
const MAX_DIMENSIONS = 64;

const badType = (): Error => damaged('its header does not describe an array');

export function parseShape(shape: Literal | undefined): number[] {
  const valid = Array.isArray(shape) && shape.length <= MAX_DIMENSIONS && shape.every(Number.isSafeInteger);
  if (!valid) throw badType();
  return shape as number[];
}

/** Lays out the `descr` of a header: a string such as "<f8", or a list of (name, type, shape?). */
export function parseDtype(descr: Literal | undefined): { itemSize: number; fields: Field[] } {
  if (typeof descr === 'string') return parsePlain(descr);
  if (!Array.isArray(descr)) throw badType();
  const fields: Field[] = [];
  let itemSize = 0;
  for (const entry of descr) {
    if (!Array.isArray(entry)) throw badType();
    // A field with a title is named by the pair (title, name). One without a name is padding.
    const name = Array.isArray(entry[0]) ? entry[0][1] : entry[0];
    if (typeof name !== 'string') throw badType();
    const inner = parseDtype(entry[1]);
    const shape = parseShape(entry[2] ?? []);
    const strides = packedStrides(shape, inner.itemSize, 'last');
    for (const field of name ? inner.fields : []) {
      fields.push({
        path: [name, ...field.path],
        offset: itemSize + field.offset,
        shape: [...shape, ...field.shape],
        strides: [...strides, ...field.strides],
        content: field.content,
      });
    }
    itemSize += inner.itemSize * product(shape);
  }
  return { itemSize, fields };
}

function parsePlain(descr: string): { itemSize: number; fields: Field[] } {
  const match = /^([<>|=]?)([a-zA-Z])(\d{0,9})(?:\[(\d{0,9})([a-zA-Z]+)\])?$/.exec(descr);
  if (!match) throw badType();
  const [, order, letter, digits, multiple, unit] = match;
  const size = Number(digits) * (letter === 'U' ? 4 : 1);
  const littleEndian = order !== '>';

  let content: Field['content'] = OTHERS[letter] ?? `of the type ${descr}`;
  if (letter in KINDS) {
    content = { type: { kind: KINDS[letter as keyof typeof KINDS], size, littleEndian } };
  } else if (/[mM]/.test(letter) && size === 8 && (TICK_SECONDS.has(unit) || TICKS_A_SECOND.has(unit))) {
    const seconds = Number(multiple || 1) * (TICK_SECONDS.get(unit) ?? 1);
    const decode = timeDecoder(seconds, TICKS_A_SECOND.get(unit) ?? 1, letter === 'M');
    content = { type: { kind: 'int', size, littleEndian }, isTime: true, decode };
  }
  return { itemSize: size, fields: [{ path: [], offset: 0, shape: [], strides: [], content }] };
}

/** A tick is `seconds / divisor`. Dates count from the first, as a double cannot hold nanoseconds since 1970. */
function timeDecoder(seconds: number, divisor: number, isDate: boolean): typeof decodeNumbers {
  return (bytes, { littleEndian, size }, count, stride = size) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    let origin = isDate ? undefined : 0n;
    return new Float64Array(count).map((_, i) => {
      const ticks = view.getBigInt64(i * stride, littleEndian);
      return ticks === NOT_A_TIME ? NaN : (Number(ticks - (origin ??= ticks)) * seconds) / divisor;
    });
  };
}
