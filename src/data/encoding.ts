import { isUtf8 } from 'node:buffer';
import { asBuffer } from './binary/cursor';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

const MARKS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SNIFFED_BYTES = 512;
/** Far below V8's longest string, which a whole file can exceed. */
const CHUNK_BYTES = 2 ** 20;

/** Text that is mostly ASCII has a zero in every other byte of its UTF-16 form. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let [little, big] = [0, 0];
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  if (Math.max(little, big) <= 0.75 * pairs) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function unwrap(bytes: Uint8Array): { utf16?: Encoding; content: Uint8Array } {
  const [encoding, mark] = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte)) ?? [
    unmarkedUtf16(bytes),
    [],
  ];
  return { utf16: encoding === 'utf-8' ? undefined : encoding, content: bytes.subarray(mark.length) };
}

/** UTF-8 where the bytes are valid as that, and otherwise Windows-1252. */
export function decodeEightBit(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return asBuffer(bytes).toString();
  // Without `stream`, some releases of Node decode Windows-1252 as Latin-1.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Text as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const { utf16, content } = unwrap(bytes);
  return utf16 ? new TextDecoder(utf16).decode(content) : decodeEightBit(content);
}

/** The same text with one byte for each ASCII character and no mark. Only UTF-16 is copied. */
export function toEightBit(bytes: Uint8Array, onChunk?: (fraction: number) => void): Uint8Array {
  const { utf16, content } = unwrap(bytes);
  if (!utf16) return content;
  const chunks: Uint8Array[] = [];
  // Buffer is several times as fast as TextDecoder. A surrogate pair that a chunk's edge splits is no part of a number.
  for (let at = 0; at + 1 < content.length; at += CHUNK_BYTES) {
    onChunk?.(at / content.length);
    const units = Buffer.from(content.buffer, content.byteOffset + at, Math.min(CHUNK_BYTES, content.length - at) & ~1);
    chunks.push(Buffer.from((utf16 === 'utf-16be' ? Buffer.from(units).swap16() : units).toString('utf16le')));
  }
  return Buffer.concat(chunks);
}
