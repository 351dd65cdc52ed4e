// MAT-files of version 4, which oscilloscopes and simulators still write: plain matrices, one after the other.
import { Cursor } from '../binary/cursor';
import { damaged } from '../binary/errors';
import type { NumberType } from '../binary/numbers';
import { packedStrides, type Variables } from '../binary/variables';

const HEADER_BYTES = 20;
/** A matrix starts with a number whose decimal digits are: byte order, zero, storage, class. */
const STORAGE: [NumberType['kind'], number][] = [
  ['float', 8],
  ['float', 4],
  ['int', 4],
  ['int', 2],
  ['uint', 2],
  ['uint', 1],
];
const OBJECTIONS = [undefined, 'text', 'sparse'];

function parseKind(code: number, littleEndian: boolean): { type: NumberType; objection?: string } | undefined {
  const digits = code - (littleEndian ? 0 : 1000);
  const storage = STORAGE[Math.floor(digits / 10)];
  if (!storage || digits % 10 >= OBJECTIONS.length) return undefined;
  return { type: { kind: storage[0], size: storage[1], littleEndian }, objection: OBJECTIONS[digits % 10] };
}

/** A cursor in the file's byte order, if it starts as version 4 does. */
export function openLevel4(bytes: Uint8Array): Cursor | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const order = [true, false].find((littleEndian) => parseKind(new Cursor(bytes, littleEndian).u32(), littleEndian));
  return order === undefined ? undefined : new Cursor(bytes, order);
}

export function readLevel4(file: Cursor, variables: Variables): void {
  while (file.remaining > 0) {
    const kind = parseKind(file.u32(), file.littleEndian);
    const shape = [file.u32(), file.u32()];
    const [imaginary, nameLength] = [file.u32(), file.u32()];
    if (!kind || imaginary > 1 || nameLength === 0) throw damaged('it holds something that is no variable');
    const name = file.text(nameLength);
    const bytes = file.take(shape[0] * shape[1] * kind.type.size * (1 + imaginary));
    const objection = kind.objection ?? (imaginary ? 'complex' : undefined);
    if (objection) variables.skip(name, objection);
    else variables.add(name, { bytes, type: kind.type, shape, strides: packedStrides(shape, kind.type.size, 'first') });
  }
}
