// WAVE audio: chunks in a RIFF file, a big-endian RIFX file, or a 64-bit RF64 file.
import { Cursor, hasMark } from './binary/cursor';
import { damaged, unsupported } from './binary/errors';
import { canDecode, decodeNumbers, type NumberType } from './binary/numbers';
import { Variables } from './binary/variables';
import { DataError, type DataFile } from './types';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What RF64 puts for the size of the samples, as does a recorder that wrote to a pipe and could not go back. */
const UNKNOWN_SIZE = 0xffffffff;

interface Format {
  type: NumberType;
  channels: number;
  rate: number;
}

/** One numbered column a channel. Integer samples are scaled to the range -1 to 1, as MATLAB's audioread does. */
export function readWav(bytes: Uint8Array): DataFile {
  if (!['RIFF', 'RIFX', 'RF64'].some((mark) => hasMark(bytes, mark)) || !hasMark(bytes, 'WAVE', 8)) {
    throw damaged('it does not start as a WAV file does');
  }
  const file = new Cursor(bytes, !hasMark(bytes, 'RIFX'), 12);
  let format: Format | undefined;
  let longSize: number | undefined;
  while (file.remaining >= 8) {
    const id = file.text(4);
    let size = file.u32();
    if (id === 'data' && size === UNKNOWN_SIZE) size = longSize ?? file.remaining;
    if (size > file.remaining) throw damaged(`a part of it needs ${size} bytes, but ${file.remaining} follow`);
    const chunk = file.part(size);
    if (id === 'data' && format) return readSamples(chunk.bytes, format);
    if (id === 'fmt ') format = readFormat(chunk);
    if (id === 'ds64') longSize = new Cursor(chunk.bytes, true, 8).u64();
    file.skip(Math.min(size % 2, file.remaining));
  }
  throw damaged(format ? 'its samples are missing' : 'the description of its samples is missing');
}

function readFormat(chunk: Cursor): Format {
  let encoding = chunk.u16();
  const [channels, rate] = [chunk.u16(), chunk.u32()];
  chunk.skip(4);
  const [frameSize, bits] = [chunk.u16(), chunk.u16()];
  if (encoding === EXTENSIBLE) {
    chunk.skip(8);
    encoding = chunk.u32();
  }
  if (encoding !== PCM && encoding !== FLOAT) {
    throw unsupported(`The sound is compressed (WAV format ${encoding}). Save it again as PCM or floating point.`);
  }
  // Fewer bits than a sample has room for are its highest, so the room alone decides the scale.
  const size = frameSize / channels;
  if (!Number.isInteger(size) || bits === 0 || bits > 8 * size || rate === 0) {
    throw damaged('the description of its samples contradicts itself');
  }
  const kind = encoding === FLOAT ? 'float' : size === 1 ? 'uint' : 'int';
  const type: NumberType = { kind, size, littleEndian: chunk.littleEndian };
  if (!canDecode(type))
    throw unsupported(`The sound has ${8 * size}-bit samples. Save it again with 16, 24 or 32 bits.`);
  return { type, channels, rate };
}

function readSamples(bytes: Uint8Array, { type, channels, rate }: Format): DataFile {
  const frameSize = channels * type.size;
  const frames = Math.floor(bytes.length / frameSize);
  if (frames < Math.max(2, channels)) {
    throw new DataError('no-signals', `The recording is only ${frames} samples long. Record for longer.`);
  }
  const variables = new Variables();
  const decode = type.kind === 'float' ? decodeNumbers : decodeFullScale;
  variables.add('', { bytes, type, shape: [frames, channels], strides: [frameSize, type.size], decode });
  return { ...variables.finish('WAV', 'Save fewer channels.'), sampleTime: 1 / rate };
}

const decodeFullScale: typeof decodeNumbers = (bytes, type, count, stride) => {
  const values = decodeNumbers(bytes, type, count, stride);
  const fullScale = 2 ** (8 * type.size - 1);
  const silence = type.kind === 'uint' ? fullScale : 0;
  for (let i = 0; i < count; i++) values[i] = (values[i] - silence) / fullScale;
  return values;
};
