import type { Column, Note } from '../types';
import { asUnit, splitUnit } from '../units';
import { filledWidth, isLabel, isValue, rowOf } from './cells';
import { hasTimeOfDay } from './clock';
import { isUnitRow } from './extent';
import type { Cell, Grid } from './grid';
import { isSettingKey } from './settings';
import type { Shape } from './shape';

export type Heading = Pick<Column, 'name' | 'aliases' | 'heading' | 'unit'>;

/** How many rows above the samples may hold their names. */
const HEADER_REACH = 12;
const NAMES_KEY = /^TraceName$/;
const UNITS_KEY = /^(Y_Unit_Label|VUnit|Vertical Units)$/;

/** Rows have one cell more than the header where a space parts date from time, and where R adds row names. */
function hasUnnamedFirst({ examples: [[first, second], next] }: Shape): boolean {
  const dateThenTime = typeof first === 'string' && isValue(first) && hasTimeOfDay(String(second));
  return dateThenTime || (Number.isInteger(first) && next?.[0] === Number(first) + 1);
}

/** A row's cells as one heading a column; undefined where it does not span the table. */
function spanning(grid: Grid, row: number, shape: Shape): string[] | undefined {
  const { core, width } = shape;
  if (grid.aside(row) || grid.spaced) {
    const shifted = grid.spaced && hasUnnamedFirst(shape) ? grid.headings?.(row, width - 1) : undefined;
    const headings = shifted && !grid.headings?.(row, width) ? ['', ...shifted] : grid.headings?.(row, width);
    return headings?.some((cell) => /[:=]/.test(cell.at(-1) ?? '')) ? undefined : headings;
  }
  const cells = rowOf(grid, row);
  const named = core.filter((column) => (cells[column] ?? '') !== '');
  const spans = named.length === core.length || (cells.length >= width && named.length >= Math.max(2, core.length / 2));
  if (isSettingKey(cells[0] ?? '') && core.some((column) => isValue(cells[column]))) return undefined;
  if (spans || isUnitRow(cells, shape) || (cells[0] === '' && named.length > 0)) return cells.map(String);
  return filledWidth(cells) === 1 ? grid.headings?.(row, width) : undefined;
}

/** The rows that span the table just above it, from the lowest up. Comments count only where nothing else does. */
function headerRows(grid: Grid, first: number, shape: Shape): string[][] {
  const [plain, commented]: string[][][] = [[], []];
  for (let row = first - 1; row >= Math.max(0, first - HEADER_REACH); row--) {
    const aside = grid.aside(row);
    const cells = aside === 'blank' ? undefined : spanning(grid, row, shape);
    if (cells && !cells.every((cell) => /^([-=_*+ ]{2,})?$/.test(cell))) (aside ? commented : plain).push(cells);
    else if (!aside && plain.some((found) => !isUnitRow(found, shape))) break;
  }
  return plain.every((cells) => isUnitRow(cells, shape)) ? [...plain, ...commented] : plain;
}

function noteMismatch(grid: Grid, first: number, shape: Shape, notes: Note[]): void {
  const cells = first > 0 && !grid.aside(first - 1) && !grid.spaced ? rowOf(grid, first - 1) : [];
  const count = filledWidth(cells);
  const halved = 2 * count === shape.width && shape.examples.every((row) => row.every(Number.isInteger));
  if (count < (halved ? 1 : 2) || count >= shape.width || !cells.slice(0, count).every(isLabel)) return;
  const message =
    `This row has ${count} ${count === 1 ? 'name' : 'names'} but the rows below have ${shape.width} cells, so the columns are left unnamed. ` +
    (halved
      ? 'If commas both part the cells and mark decimals, every number is split in two: save with semicolons.'
      : 'Give every column a name, or choose columns by number.');
  notes.push({ kind: 'guessed', line: first, message });
}

/** The name and unit of each column, from the rows above sample row `first`. */
export function readHeader(grid: Grid, first: number, shape: Shape, notes: Note[]): Heading[] {
  const rows = headerRows(grid, first, shape);
  const isDistinct = (cells: string[]): boolean => new Set(shape.core.map((i) => cells[i])).size === shape.core.length;
  const texts = rows.filter((cells) => !isUnitRow(cells, shape));
  const labelled = labelledRow(grid, first, NAMES_KEY)?.map(String);
  const names = labelled ?? texts.slice(0, 2).find(isDistinct) ?? texts.at(0) ?? rows.at(-1);
  if (!names) {
    noteMismatch(grid, first, shape, notes);
    return [];
  }
  const below = labelled ? [] : rows.slice(0, rows.indexOf(names));
  const above = labelled ? undefined : rows.at(below.length + 1);
  const units = below.find((cells) => isUnitRow(cells, shape)) ?? labelledRow(grid, first, UNITS_KEY);
  if (below.some((cells) => !isUnitRow(cells, shape))) {
    const message = 'The text between the names and the numbers is read as part of the header, not as a sample.';
    notes.push({ kind: 'guessed', line: first, message: `${message} Delete it to silence this.` });
  }

  // Past a gap in the names stand an instrument's settings, not more columns.
  const gap = names.indexOf('', shape.width);
  return names.slice(0, gap < 0 ? undefined : gap).map((name, column) => {
    const { stem, unit } = splitUnit(name);
    const unitCell = String(units?.[column] ?? '');
    const rowUnit = asUnit(unitCell) ?? unitCell;
    return {
      name: name || undefined,
      aliases: [stem, unitCell].filter((alias) => alias !== '' && alias !== name),
      heading: above?.[column] || undefined,
      unit: unit ?? (rowUnit === '' || rowUnit === '-' ? undefined : rowUnit),
    };
  });
}

/** A setting with one value above each channel, as LabVIEW and Yokogawa and Tektronix scopes write them. */
function labelledRow(grid: Grid, first: number, pattern: RegExp): Cell[] | undefined {
  for (let row = first - 1; row >= Math.max(0, first - 2 * HEADER_REACH); row--) {
    const [key, ...values] = rowOf(grid, row);
    if (pattern.test(String(key)) && !values.some((value) => String(value).includes(':'))) return ['', ...values];
  }
  return undefined;
}
