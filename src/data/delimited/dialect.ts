import { isValue } from '../table/cells';
import { sampleRows } from '../table/grid';
import type { Note } from '../types';
import { Cursor, type Dialect } from './cursor';
import type { Lines } from './lines';

/** In order of preference, where two explain a file equally well. */
export const SEPARATORS = ['\t', ';', ',', '|', ' '] as const;
/** How much more a later separator must explain, so that a header's few numbers do not tip the choice. */
const MARGIN = 1.2;
const SAMPLED_CELLS = 32;

/** A sampled line, with the text of each cell that is a value under one decimal mark or the other. */
interface Row {
  line: number;
  cells: number;
  values: { column: number; text: string; marks: string }[];
}

function splitRow(lines: Lines, line: number, separator: Dialect['separator']): Row {
  const [point, comma] = (['.', ','] as const).map((mark) => new Cursor(lines.bytes, { separator, mark }));
  const row: Row = { line, cells: 0, values: [] };
  point.open(lines.start(line), lines.end(line));
  for (; point.more && row.cells < SAMPLED_CELLS; row.cells++) {
    const start = point.at;
    comma.open(start, lines.end(line));
    const marks = (isValue(point.cell()) ? '.' : '') + (isValue(comma.cell()) ? ',' : '');
    if (marks) row.values.push({ column: row.cells, marks, text: lines.bytes.toString('latin1', start, point.stop) });
  }
  return row;
}

/** How many digits are in values, in the layout of row that has the most. A setting's value starts further right. */
function score(rows: Row[]): number {
  const byLayout = new Map<string, number>();
  for (const { cells, values } of rows) {
    const digits = values.reduce((sum, { text }) => sum + text.replace(/\D/g, '').length, 0);
    const layout = `${cells} ${values.at(0)?.column}`;
    byLayout.set(layout, (byLayout.get(layout) ?? 0) + digits);
  }
  return Math.max(0, ...byLayout.values());
}

/** Lines such as `3,05` are one number each: nobody writes a whole number as 05. */
function isOneDecimalColumn(rows: Row[]): boolean {
  const texts = rows
    .filter(({ values }) => values.length > 0)
    .map(({ values }) => values.map(({ text }) => text).join());
  return (
    texts.every((text) => /^[+-]?(0|[1-9]\d*)(,\d+(e[+-]?\d+)?)?$/i.test(text)) &&
    texts.some((text) => /,0\d/.test(text))
  );
}

/** Where the sampled rows hold only whole numbers, the first mark between two digits below them decides. */
function firstMark(lines: Lines, from: number): Dialect['mark'] {
  const [point, comma] = ['.', ','].map((mark) => lines.bytes.indexOf(mark, lines.start(from)));
  return comma >= 0 && (point < 0 || comma < point) ? ',' : '.';
}

/** 1,234 could be a thousand and more. So could 1.234, where a semicolon suggests a country that writes it so. */
function noteThousands(rows: Row[], { separator, mark }: Dialect, notes: Note[]): void {
  if (mark === '.' && separator !== ';') return;
  const values = rows.flatMap(({ line, values }) => values.map((value) => ({ ...value, line })));
  const marked = values.filter(({ marks }) => marks === mark);
  if (marked.length === 0 || !marked.every(({ text }) => /^"?[+-]?[1-9]\d{0,2}[.,]\d{3}"?\s*$/.test(text))) return;
  const [{ text, line, column }] = marked;
  const alwaysMarked = values.every((value) => value.column !== column || value.line < line || value.marks === mark);
  if (alwaysMarked && separator === ';') return;
  const message = `In ${text.trim()} the "${mark}" is read as a decimal mark, but it could also group thousands. If it does, save the file without grouping.`;
  notes.push({ kind: 'guessed', line: line + 1, message });
}

/** The separator and decimal mark under which most of the file is numbers in rows of one length. */
export function findDialect(lines: Lines, notes: Note[]): Dialect {
  const sample = sampleRows({ rows: lines.count, aside: (line) => lines.aside(line) });
  const split = (separator: Dialect['separator']): Row[] => sample.map((line) => splitRow(lines, line, separator));
  const text = sample
    .map((line) =>
      lines.bytes.toString('latin1', lines.start(line), Math.min(lines.end(line), lines.start(line) + 1000)),
    )
    .join('');
  const present = SEPARATORS.filter((separator) => text.includes(separator) || separator === ' ');

  let best: { separator: Dialect['separator']; rows: Row[]; score: number } = { separator: '\t', rows: [], score: 0 };
  for (const separator of present) {
    const rows = split(separator);
    if (score(rows) > MARGIN * best.score) best = { separator, rows, score: score(rows) };
  }
  const oneColumn = best.rows.every(({ cells, values }) => cells === 1 || values.length === 0);
  if (best.separator === ',' && isOneDecimalColumn(best.rows)) return { separator: '\t', mark: ',' };

  const marks = best.rows.flatMap(({ values }) => values.map((value) => value.marks));
  const [points, commas] = ['.', ','].map((mark) => marks.filter((only) => only === mark).length);
  const firstValues = best.rows.find(({ values }) => values.length > 0)?.line ?? 0;
  const undecided = points + commas === 0 && best.separator !== ',' && !oneColumn;
  const mark = undecided ? firstMark(lines, firstValues) : commas > points ? ',' : '.';
  const dialect: Dialect = { separator: oneColumn && best.separator === ' ' ? '\t' : best.separator, mark };
  noteThousands(best.rows, dialect, notes);
  return dialect;
}
