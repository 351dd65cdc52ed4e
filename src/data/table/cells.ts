import { DATA_LIMITS } from '../limits';
import { isClock } from './clock';
import type { Cell, Grid } from './grid';

/** What programs and instruments write in place of a number. */
const MISSING =
  /^([+-]?(nan(\(.*\))?|inf|infinity|∞|1[.,]#\w+)|n\/?a|<na>|nat|null|none|nil|missing|invalid|err(or)?|over(load|flow|range)?|underflow|ovl?d?|ovf|ol|#[\w/]+[!?]?|[#*?]+|-+|\.)$/i;

export const isEmpty = (cell: Cell | undefined): cell is '' | undefined => cell === undefined || cell === '';
export const isValue = (cell: Cell | undefined): boolean => typeof cell === 'number' || isClock(cell ?? '');
export const isMissing = (cell: Cell | undefined): boolean => isEmpty(cell) || MISSING.test(String(cell));
/** Text that is meant as text. */
export const isLabel = (cell: Cell | undefined): cell is string => !isValue(cell) && !isMissing(cell);

/** A row's cells, up to one past the widest table allowed. */
export const rowOf = (grid: Grid, row: number): Cell[] => grid.cells(row, DATA_LIMITS.columns + 1);

/** The number of cells up to the last that is not empty. */
export const filledWidth = (cells: readonly Cell[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** Text from a file, short enough for a message. */
export function quote(cell: Cell): string {
  const text = String(cell).replace(/\p{Cc}/gu, '?');
  return `"${text.length > 40 ? `${text.slice(0, 39)}…` : text}"`;
}
