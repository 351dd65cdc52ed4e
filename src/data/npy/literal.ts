import { damaged } from '../binary/errors';

/** Tuples and lists both become arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const TOKEN = /\s*(?:[uUbB]?(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")|(\d+)L?|(True|False|None|[()[\]{}:,]))/y;
const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };
const CONSTANTS: Record<string, Literal | undefined> = { True: true, False: false, None: null };
const MAX_DEPTH = 32;

/** Reads the Python literal in a .npy header. Nothing is evaluated. */
export function parseLiteral(text: string): Literal {
  let position = 0;

  function next(): RegExpExecArray {
    TOKEN.lastIndex = position;
    const token = TOKEN.exec(text);
    if (!token) throw damaged('its header does not describe an array');
    position = TOKEN.lastIndex;
    return token;
  }

  function value([, single, double, digits, symbol]: RegExpExecArray, depth: number): Literal {
    if (digits !== undefined) return Number(digits);
    if (symbol === undefined) return (single ?? double).replace(/\\(['"\\])/g, '$1');
    const constant = CONSTANTS[symbol];
    if (constant !== undefined) return constant;
    const closer = CLOSERS[symbol];
    if (!closer || depth > MAX_DEPTH) throw damaged('its header does not describe an array');

    const items: Literal[] = [];
    for (let token = next(); token[4] !== closer; token = next()) {
      if (token[4] !== ',' && token[4] !== ':') items.push(value(token, depth + 1));
    }
    if (symbol !== '{') return items;
    return new Map(items.flatMap((key, i) => (i % 2 === 0 ? [[key, items[i + 1] ?? null] as const] : [])));
  }

  return value(next(), 0);
}
