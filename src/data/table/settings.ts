// What an instrument writes above or beside its numbers.
import { secondsPer } from '../units';
import type { Cell } from './grid';

const INTERVAL = String.raw`sampl(?:e|ing)[ _]?(?:interval|period|time)|(?:time|x)[ _]?(?:step|increment|interval)|delta[ _]?[xt]|increment|interval|xincr|tinc|hresolution|dt|t_?s`;
const RATE = String.raw`(?:sampl(?:e|ing)|scan)[ _]?(?:rate|freq(?:uency)?)|abtastrate|f_?s`;
const NUMBER = String.raw`\+?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d+)?(?![\d:/-]|[.,]\d)`;
const statement = (key: string): RegExp =>
  new RegExp(
    String.raw`(?:^|[\t#%;,(] *|\d\w{0,8} +)(?:${key}) ?(?:[([]([^)\]]{1,20})[)\]]|[ _]([a-zµμ]+))?[\s:=,;]+(${NUMBER})([ \t]?)([a-zµμ/]*)`,
    'i',
  );
const [STATED_INTERVAL, STATED_RATE] = [statement(INTERVAL), statement(RATE)];
const KNOWN_KEY = new RegExp(`^(?:${INTERVAL}|${RATE})\\b`, 'i');
const LONGEST_LINE = 1000;
const PREFIXES: Record<string, number> = { '': 1, m: 1e-3, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

/** Whether a row's first cell names a setting, so that the row cannot be a sample. */
export const isSettingKey = (cell: Cell): boolean => /[:=]$/.test(String(cell)) || KNOWN_KEY.test(String(cell));

function hertzPer(unit: string): number | undefined {
  const prefix = /^([mkg]?)(?:hz|sa?\/s|sps|samples\/s(?:ec)?)$/i.exec(unit)?.[1];
  return prefix === undefined ? undefined : PREFIXES[prefix];
}

/** The first value that a line states, in base units. One in an unknown unit is no value. */
function stated(lines: string[], pattern: RegExp, scaleOf: (unit: string) => number | undefined): number | undefined {
  for (const line of lines) {
    const [, bracketed, suffix, digits, gap, after] = pattern.exec(line) ?? [];
    // 1,000 is a thousand to some and one to others.
    if (digits === undefined || /^[1-9]\d{0,2},\d{3}$/.test(digits)) continue;
    const nextCellIsUnit = gap !== '\t' || scaleOf(after) !== undefined;
    const unit = bracketed ?? suffix ?? (nextCellIsUnit ? after : '');
    const value = Number(digits.replace(',', '.')) * (unit === '' ? 1 : (scaleOf(unit) ?? NaN));
    if (value > 0 && value < Infinity) return Number(value.toPrecision(15));
  }
  return undefined;
}

/** The seconds between samples that these rows state: beside a key, or under `Increment` as Rigol scopes have it. */
export function statedSampleTime(rows: Cell[][]): number | undefined {
  const lines = rows.map((cells) => cells.join('\t').slice(0, LONGEST_LINE));
  rows.forEach((cells, row) => {
    const column = cells.findIndex((cell) => /^increment$/i.test(String(cell)));
    if (column > 0) lines.push(`increment\t${rows[row + 1]?.[column]}`);
  });
  const rate = stated(lines, STATED_RATE, hertzPer);
  return stated(lines, STATED_INTERVAL, secondsPer) ?? (rate && 1 / rate);
}
