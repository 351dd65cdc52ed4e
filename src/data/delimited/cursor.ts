import { decodeEightBit } from '../encoding';
import type { Cell } from '../table/grid';
import { nearestDouble, unusualNumber } from './decimal';

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  separator: '\t' | ';' | ',' | '|' | ' ';
  mark: '.' | ',';
}

const [TAB, SPACE, QUOTE, PLUS, MINUS, ZERO, LOWER_D, LOWER_E] = Buffer.from('\t "+-0de');
const LOWER_CASE = 0x20;
/** One more digit still fits a double exactly. */
const FULL_LEAD = 9e14;
/** A longer cell is no name and no number, so the rest of it is not decoded. */
const LONGEST_CELL = 1000;

/** Walks along the cells of one line of text. It works on bytes, so that a number costs no string. */
export class Cursor {
  /** Where the next cell starts. */
  at = 0;
  /** Whether there is a next cell. */
  more = false;
  /** Where the last cell ended. */
  stop = 0;
  private end = 0;
  private readonly separator: number;
  private readonly mark: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly dialect: Dialect,
  ) {
    this.separator = dialect.separator.charCodeAt(0);
    this.mark = dialect.mark.charCodeAt(0);
  }

  open(start: number, end: number): void {
    this.end = end;
    this.at = this.pastPadding(start);
    this.more = start < end;
  }

  /** Takes the next cell if it is a plain number. Otherwise it gives NaN and stays. */
  number(): number {
    const { bytes, end } = this;
    let p = this.at;
    const quoted = p < end && bytes[p] === QUOTE;
    if (quoted) p = this.pastPadding(p + 1);
    if (p >= end) return NaN;
    const negative = bytes[p] === MINUS;
    if (negative || bytes[p] === PLUS) p++;

    const mark = quoted || this.mark !== this.separator ? this.mark : -1;
    const first = p;
    let lead = 0;
    let tail = 0;
    let scale = 1;
    let markAt = -1;
    for (; p < end; p++) {
      const digit = bytes[p] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[p] !== mark || markAt >= 0) break;
        markAt = p;
      } else if (lead < FULL_LEAD) {
        lead = lead * 10 + digit;
      } else {
        tail = tail * 10 + digit;
        scale *= 10;
      }
    }
    if (p - first === (markAt < 0 ? 0 : 1)) return NaN;
    const digitsEnd = p;
    let exponent = markAt < 0 ? 0 : markAt + 1 - p;

    if (p + 1 < end && ((bytes[p] | LOWER_CASE) === LOWER_E || (bytes[p] | LOWER_CASE) === LOWER_D)) {
      const sign = bytes[++p] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[p] === PLUS) p++;
      const from = p;
      let power = 0;
      for (; p < end && bytes[p] >= ZERO && bytes[p] <= ZERO + 9; p++) {
        power = Math.min(power * 10 + bytes[p] - ZERO, 1e6);
      }
      if (p === from) return NaN;
      exponent += sign * power;
    }
    if (quoted) {
      p = this.pastPadding(p);
      if (p >= end || bytes[p++] !== QUOTE) return NaN;
    }
    if (p - first > LONGEST_CELL || !this.closeCell(p)) return NaN;

    let value = nearestDouble(lead, tail, scale, exponent);
    if (Number.isNaN(value))
      value = Number(`${bytes.toString('latin1', first, digitsEnd).replace(/\D/, '')}e${exponent}`);
    return negative ? -value : value;
  }

  skip(): void {
    const { bytes, end, separator } = this;
    let p = this.at;
    if (p < end && bytes[p] === QUOTE && this.closeCell(this.pastQuotes(p))) return;
    if (separator === SPACE) while (p < end && bytes[p] !== SPACE && bytes[p] !== TAB) p++;
    else while (p < end && bytes[p] !== separator) p++;
    this.closeCell(p);
  }

  /** Takes the next cell as text, without its quotes and outer spaces. */
  text(): string {
    const start = this.at;
    this.skip();
    if (start === this.stop) return '';
    const text = decodeEightBit(this.bytes.subarray(start, Math.min(this.stop, start + LONGEST_CELL))).trim();
    const quoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
    return (quoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text).replace(/\s+/g, ' ');
  }

  /** Like `text`, and faster, for a cell that is expected to be ASCII with no spaces to tidy. */
  plainText(): string {
    const start = this.at;
    this.skip();
    const quotes = this.bytes[start] === QUOTE && this.bytes[this.stop - 1] === QUOTE ? 1 : 0;
    return this.bytes.toString('latin1', start + quotes, Math.min(this.stop - quotes, start + LONGEST_CELL));
  }

  cell(): Cell {
    const plain = this.number();
    if (!Number.isNaN(plain)) return plain;
    const text = this.text();
    const unusual = unusualNumber(text, this.dialect.mark);
    return Number.isNaN(unusual) ? text : unusual;
  }

  /** Moves on to the next cell, if one ends at `p`. */
  private closeCell(p: number): boolean {
    const next = this.pastPadding(p);
    if (next >= this.end) {
      this.more = false;
      this.at = this.end;
    } else if (this.separator === SPACE) {
      if (next === p) return false;
      this.at = next;
    } else {
      if (this.bytes[next] !== this.separator) return false;
      this.at = this.pastPadding(next + 1);
    }
    this.stop = p;
    return true;
  }

  private pastPadding(from: number): number {
    const { bytes, end } = this;
    let p = from;
    while (p < end && (bytes[p] === SPACE || (bytes[p] === TAB && this.separator !== TAB))) p++;
    return p;
  }

  /** Just past the closing quote. Where there is none the quote is ordinary text, and this is just past it. */
  private pastQuotes(opening: number): number {
    const { bytes, end } = this;
    for (let p = opening + 1; p < end; p++) {
      if (bytes[p] === QUOTE && (++p >= end || bytes[p] !== QUOTE)) return p;
    }
    return opening + 1;
  }
}
