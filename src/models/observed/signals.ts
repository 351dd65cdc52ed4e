import type { Dataset, SampledRecord } from '../../moments/types';
import { levelOf } from './level';
import type { Units } from './units';

/** An input that moves less than this share of its size over the first step was held there before the record. */
const HELD = 0.1;
/** A mean below this share of a signal's size has been subtracted. */
const CENTRED = 1e-4;
/** An excerpt is made of pieces no shorter than this, so that slow modes still show in it. */
const SHORTEST_PIECE = 2000;
/** Each is the liveliest of at most this many stretches of its record. */
const MOST_PLACES = 100;

/** Records, with what brings each channel (inputs, then outputs) to a level of 0 and a size of 1. */
export interface Signals {
  pieces: Piece[];
  inputs: number;
  outputs: number;
  levels: number[];
  sizes: number[];
  offset: boolean;
}

export interface Piece {
  channels: Float64Array[];
  /** The state starts at zero; otherwise it is fitted. */
  atRest: boolean;
}

const lengthOf = ({ channels }: Piece): number => channels[0].length;

export const samplesOf = ({ pieces }: Signals): number => pieces.reduce((total, piece) => total + lengthOf(piece), 0);

export const longestOf = ({ pieces }: Signals): number =>
  pieces.reduce((longest, piece) => Math.max(longest, lengthOf(piece)), 0);

/** At an unknown operating point, a record counts as at rest only if it starts by showing the inputs' resting level. */
export function signalsOf(dataset: Dataset, units: Units): Signals {
  const { records } = dataset;
  const sizes = [...units.inputs, ...units.outputs];
  const channelsOf = ({ inputs, outputs }: SampledRecord): Float64Array[] => [...inputs, ...outputs];
  const means = sizes.map((_, c) => levelOf(records.map((record) => channelsOf(record)[c])).mean);
  // Subtracting the means leaves an operating point that is near zero but unknown, and that would bend the poles.
  const centred =
    !records.some(({ atRest }) => atRest) && means.every((mean, c) => Math.abs(mean) < CENTRED * sizes[c]);
  const offset = dataset.offset || centred;
  const levels = means.map((mean) => (offset ? mean : 0));
  const startsAt = ({ inputs }: SampledRecord, level: number[]): boolean =>
    inputs.every((input, j) => input.subarray(0, 2).every((value) => Math.abs(value - level[j]) < HELD * sizes[j]));
  const firstOf = ({ inputs }: SampledRecord): number[] => inputs.map((input) => input[0]);
  const resting = offset ? records.find((record) => record.atRest && startsAt(record, firstOf(record))) : undefined;
  if (resting) levels.splice(0, units.inputs.length, ...firstOf(resting));
  const pieces = records.map((record) => ({
    channels: channelsOf(record),
    atRest: record.atRest && (!offset || (resting !== undefined && startsAt(record, levels))),
  }));
  return {
    pieces: pieces.filter((piece) => lengthOf(piece) > 0),
    inputs: units.inputs.length,
    outputs: units.outputs.length,
    levels,
    sizes,
    offset,
  };
}

/** Fills `into` with one channel from sample `start` on, levelled and scaled. */
export function load(signals: Signals, piece: Piece, channel: number, start: number, into: Float64Array): void {
  const [source, level, factor] = [piece.channels[channel], signals.levels[channel], 1 / signals.sizes[channel]];
  const count = Math.min(into.length, source.length - start);
  for (let t = 0; t < count; t++) into[t] = (source[start + t] - level) * factor;
}

function slice({ channels, atRest }: Piece, start: number, length: number): Piece {
  return {
    channels: channels.map((channel) => channel.subarray(start, start + length)),
    atRest: atRest && start === 0,
  };
}

/** The same records, cut into pieces of at most this length. */
export function cut(signals: Signals, length: number): Signals {
  const pieces = signals.pieces.flatMap((piece) => {
    const parts = Math.max(1, Math.ceil(lengthOf(piece) / length));
    const each = Math.ceil(lengthOf(piece) / parts);
    return Array.from({ length: Math.ceil(lengthOf(piece) / each) }, (_, k) => slice(piece, k * each, each));
  });
  return { ...signals, pieces };
}

/** About this many samples, from where each record's signals move most. */
export function excerpt(signals: Signals, samples: number): Signals {
  const share = samples / samplesOf(signals);
  if (share >= 1) return signals;
  const pieces = signals.pieces.map((piece) => {
    const length = Math.min(lengthOf(piece), Math.max(SHORTEST_PIECE, Math.ceil(share * lengthOf(piece))));
    const stride = Math.ceil(Math.max(length / 2, lengthOf(piece) / MOST_PLACES));
    let best = { piece, activity: -1 };
    for (let start = 0; start < lengthOf(piece) - length / 2; start += stride) {
      const part = slice(piece, Math.min(start, lengthOf(piece) - length), length);
      const activity = part.channels.reduce((total, channel, c) => total + motion(channel, signals.sizes[c]), 0);
      if (activity > best.activity) best = { piece: part, activity };
    }
    return best.piece;
  });
  const stride = samplesOf({ ...signals, pieces }) / samples;
  return { ...signals, pieces: pieces.filter((_, k) => Math.floor(k / stride) > Math.floor((k - 1) / stride)) };
}

/** The relative spread of a signal, from a few hundred samples of it. */
function motion(signal: Float64Array, size: number): number {
  const stride = 2 * (signal.length >> 9) + 1;
  const probes = Float64Array.from({ length: Math.ceil(signal.length / stride) }, (_, k) => signal[k * stride]);
  return levelOf([probes]).spread / size;
}
