// Which rows are samples. A doubtful row counts as one, since it is then reported instead of lost.
import type { Note } from '../types';
import { asUnit, isTimeName } from '../units';
import { filledWidth, isEmpty, isLabel, isMissing, isValue, quote, rowOf } from './cells';
import type { Cell, Grid } from './grid';
import { isSettingKey } from './settings';
import type { Shape } from './shape';

/** A rule under the names, or a section's mark such as [Data]. */
const DECORATION = /^([-=_*+ ]{3,}|\[.*\]|\*.*\*|.*:|(begin |start )?data)$/i;

const coreOf = (cells: Cell[], { core }: Shape): Cell[] => core.map((column) => cells[column] ?? '');

export function isUnitRow(cells: Cell[], shape: Shape): boolean {
  const filled = coreOf(cells, shape).filter((cell) => cell !== '');
  return filled.length > 0 && filled.every((cell) => typeof cell === 'string' && asUnit(cell) !== undefined);
}

const isDecoration = (cells: Cell[]): boolean =>
  filledWidth(cells) > 0 && cells.every((cell) => cell === '' || DECORATION.test(String(cell)));

/** Text over every signal. The first may go without, as the index does in a file from pandas. */
function isTextRow(cells: Cell[], shape: Shape): boolean {
  const core = coreOf(cells, shape);
  return core.some(isLabel) && core.every((cell, i) => (i === 0 && cell === '') || (cell !== '' && !isValue(cell)));
}

/** The nearest row above that is not blank or a comment; -1 where there is none. */
function rowAbove(grid: Grid, row: number): number {
  let above = row - 1;
  while (above >= 0 && grid.aside(above)) above--;
  return above;
}

/** Channels named by their numbers, as in `time,1,2`, or in pandas' `,0,1` above an index. */
function isNumberedHeader([first, ...rest]: Cell[], below: Cell[]): boolean {
  const numbers = rest.slice(0, filledWidth(rest));
  if (first === '') return below[0] === 0 && numbers.every((cell, i) => cell === i);
  return typeof first === 'string' && (isTimeName(first) || /^(t|x|x-axis)$/i.test(first)) && numbers.length > 0;
}

function couldBeSample(grid: Grid, row: number, shape: Shape): boolean {
  const cells = rowOf(grid, row);
  const core = coreOf(cells, shape);
  if (isUnitRow(cells, shape) || isDecoration(cells)) return false;
  if (core.some(isValue) || cells.every(isMissing)) return true;
  if (isTextRow(cells, shape)) return false;
  if (core.every(isMissing)) return !core.every(isEmpty);
  const above = rowAbove(grid, row);
  return above >= 0 && !grid.spaced && isTextRow(rowOf(grid, above), shape) && cells.length <= shape.width;
}

/** How many of the doubtful rows above the first sure sample are in fact a header. `rows` runs downwards. */
function countHeaderRows(grid: Grid, rows: number[], anchor: number, shape: Shape, notes: Note[]): number {
  const top = rowAbove(grid, rows[0]);
  const named = top >= 0 && (isTextRow(rowOf(grid, top), shape) || isUnitRow(rowOf(grid, top), shape));
  const labels = new Set<Cell>();
  let [labelled, sure] = [0, 0];
  for (const row of rows) {
    const cells = rowOf(grid, row);
    const empty = filledWidth(cells) === 0;
    const next = rows[labelled + 1] ?? anchor;
    const beside = shape.core[0] > 1 && coreOf(cells, shape).every(isValue) && !isEmpty(cells[1]);
    const hasKey = isLabel(cells[0]) && !shape.labelled && !beside;
    const numbered = isNumberedHeader(cells, rowOf(grid, next)) && (hasKey || !named);
    if (!hasKey && !numbered && (!empty || (named && labelled === 0))) break;
    labelled++;
    if (hasKey) labels.add(cells[0]);
    const apart = grid.aside(row + 1) === 'blank' || filledWidth(cells) !== shape.width;
    if (empty || numbered || isSettingKey(cells[0]) || (apart && !named)) sure = labelled;
  }
  if (labels.size < 2 || sure === labelled) return sure;
  const message = `The rows down to ${quote(rowOf(grid, rows[labelled - 1])[0])} start with text, so they are read as settings and not as samples. Delete them to silence this.`;
  notes.push({ kind: 'skipped', line: rows[labelled - 1] + 1, message });
  return labelled;
}

/** The row of the first sample, good or bad. */
export function firstSample(grid: Grid, shape: Shape, notes: Note[]): number {
  const isSure = (cells: Cell[]): boolean =>
    coreOf(cells, shape).every(isValue) &&
    (shape.labelled || !isLabel(cells[0])) &&
    (!grid.spaced ||
      !cells.slice(0, shape.core.at(-1)).some((cell, i) => isLabel(cell) && !isLabel(shape.examples[0][i])));
  let anchor = 0;
  while (anchor < grid.rows - 1 && (grid.aside(anchor) || !isSure(rowOf(grid, anchor)))) anchor++;

  const doubtful: number[] = [];
  for (let row = rowAbove(grid, anchor); row >= 0 && couldBeSample(grid, row, shape); row = rowAbove(grid, row)) {
    doubtful.push(row);
  }
  if (doubtful.length === 0) return anchor;
  doubtful.reverse();
  return doubtful[countHeaderRows(grid, doubtful, anchor, shape, notes)] ?? anchor;
}

/** Just past the row of the last sample, good or bad. */
export function endOfSamples(grid: Grid, first: number, shape: Shape, notes: Note[]): number {
  let footer: number | undefined;
  let last = rowAbove(grid, grid.rows);
  for (; last > first; last = rowAbove(grid, last)) {
    const cells = rowOf(grid, last);
    if (filledWidth(cells) === 0) continue;
    const isText = isLabel(cells[0]) && !coreOf(cells, shape).some(isValue);
    if (!isText || filledWidth(cells) === shape.width) break;
    footer = last;
  }
  if (footer !== undefined) {
    const message = `The text ${quote(rowOf(grid, footer)[0])} below the numbers is not read. If it stands for a sample, the record is cut short; if not, delete it to silence this.`;
    notes.push({ kind: 'skipped', line: footer + 1, message });
  }
  return last + 1;
}
