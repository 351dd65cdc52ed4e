import { damaged } from './errors';

/** The same memory as a Node buffer, for its fast searching and decoding. */
export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Whether the bytes from `offset` on are these Latin-1 characters. */
export const hasMark = (bytes: Uint8Array, mark: string, offset = 0): boolean =>
  asBuffer(bytes).toString('latin1', offset, offset + mark.length) === mark;

/** Reads forward through bytes. Every read is checked, so no size or address from a file needs to be trusted. */
export class Cursor {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly littleEndian = true,
    public offset = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves on by `count` bytes, and returns where they start. */
  skip(count: number): number {
    if (!(count >= 0 && this.offset >= 0 && count <= this.remaining)) throw damaged('it points past its own end');
    this.offset += count;
    return this.offset - count;
  }

  u8(): number {
    return this.view.getUint8(this.skip(1));
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), this.littleEndian);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  /** Rounded above 2^53, which no valid size or address reaches. */
  u64(): number {
    return Number(this.view.getBigUint64(this.skip(8), this.littleEndian));
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.offset);
  }

  /** A cursor over the next `count` bytes alone. */
  part(count: number): Cursor {
    return new Cursor(this.take(count), this.littleEndian);
  }

  /** UTF-8 text in a field of `count` bytes, up to its first zero byte. */
  text(count: number): string {
    const field = asBuffer(this.take(count));
    const end = field.indexOf(0);
    return field.toString('utf8', 0, Math.min(end < 0 ? count : end, LONGEST_NAME));
  }
}

/** Such text is always a name, which no program makes this long. */
const LONGEST_NAME = 1024;
