const PREVIEW_LENGTH = 32;
const BLOCKS = '▁▂▃▄▅▆▇█';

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

/** Each part of the signal is drawn by its extreme that is further from the last, so that a fast signal shows its swing. */
export function previewOf(values: Float64Array): Preview {
  const count = Math.min(PREVIEW_LENGTH, values.length);
  const edge = (part: number): number => Math.floor((part * values.length) / count);
  const parts = Array.from({ length: count }, (_, part) => extremesOf(values.subarray(edge(part), edge(part + 1))));
  const [min, max] = extremesOf(Float64Array.from(parts.flat()));
  if (min > max) return { sparkline: '' };
  let last = (min + max) / 2;
  const blocks = parts.map(([low, high]) => {
    if (low > high) return ' ';
    last = high - last > last - low ? high : low;
    return BLOCKS[Math.round(((last - min) / (max - min) || 0) * (BLOCKS.length - 1))];
  });
  return { min, max, sparkline: blocks.join('') };
}
