import { filledWidth, isLabel, isValue, rowOf } from './cells';
import { sampleRows, type Cell, type Grid } from './grid';

/** What a typical row of samples looks like. */
export interface Shape {
  /** The columns in which it holds numbers or clock times. */
  core: number[];
  /** Its cells, up to the last that is always filled. */
  width: number;
  /** It starts with text, so that a label does not mark a row as a setting. */
  labelled: boolean;
  /** Some rows of this shape. */
  examples: Cell[][];
  /** Some rows of any shape, from the first example on. */
  sample: Cell[][];
}

/** A row that starts with text is usually a setting, of which a short file can have more than it has samples. */
const LABELLED_WEIGHT = 0.1;

/** The shape that accounts for the most values in the grid; undefined where it holds none. */
export function findShape(grid: Grid): Shape | undefined {
  const sample = sampleRows(grid).map((row) => rowOf(grid, row));
  const shapes = new Map<string, { core: number[]; weight: number; examples: Cell[][] }>();
  for (const cells of sample) {
    const core = cells.flatMap((cell, column) => (isValue(cell) ? [column] : []));
    if (core.length === 0) continue;
    const shape = shapes.get(core.join()) ?? { core, weight: 0, examples: [] };
    shape.weight += Math.sqrt(core.length) * (isLabel(cells[0]) ? LABELLED_WEIGHT : 1);
    shape.examples.push(cells);
    shapes.set(core.join(), shape);
  }
  const best = [...shapes.values()].sort((a, b) => b.weight - a.weight).at(0);
  if (!best) return undefined;
  const { core, examples } = best;
  const later = examples.slice(examples.length >> 1);
  return {
    core,
    width: Math.min(...later.map(filledWidth)),
    labelled: later.every((cells) => isLabel(cells[0])),
    examples: later,
    sample: sample.slice(sample.indexOf(examples[0])),
  };
}
