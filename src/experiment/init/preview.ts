const PREVIEW_LENGTH = 32;
const BLOCKS = '▁▂▃▄▅▆▇█';
const SHADE = '▒';

export interface Preview {
  /** Absent where no sample is a number. */
  min?: number;
  max?: number;
  /** The signal's outline, in a line of block characters. */
  sparkline: string;
}

function extremesOf(values: Float64Array): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

function countCrossings(values: Float64Array, level: number): number {
  let crossings = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > level !== values[i - 1] > level) crossings++;
  return crossings;
}

/** A part that swings widely and too fast to draw is shaded, as a scope shows it: any one level would be an alias. */
export function previewOf(values: Float64Array): Preview {
  const count = Math.min(PREVIEW_LENGTH, values.length);
  const edge = (part: number): number => Math.floor((part * values.length) / count);
  const parts = Array.from({ length: count }, (_, part) => values.subarray(edge(part), edge(part + 1)));
  const extremes = parts.map(extremesOf);
  const [min, max] = extremesOf(Float64Array.from(extremes.flat()));
  if (min > max) return { sparkline: '' };
  const blocks = extremes.map(([low, high], i) => {
    if (low > high) return ' ';
    const middle = low / 2 + high / 2;
    if (high - low > (max - min) / 2 && countCrossings(parts[i], middle) > 2) return SHADE;
    return BLOCKS[Math.round(((middle - min) / (max - min) || 0) * (BLOCKS.length - 1))] ?? SHADE;
  });
  return { min, max, sparkline: blocks.join('') };
}
