import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, signalsOf } from './support';

const EXPECTED = { time: [0, 0.5, 1, 1.5, 2], Höhe: [1.25, -2, 30.5, 0.004, 7], y: [-0.5, 1500.75, 3, 4.5, 8] };
const CLEAN = 'time,Höhe,y\n0,1.25,-0.5\n0.5,-2,1500.75\n1,30.5,3\n1.5,0.004,4.5\n2,7,8\n';
const parted = (separator: string) => CLEAN.replaceAll(',', separator);
const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');

test.each<[string, string | Buffer]>([
  ['nothing changed', CLEAN],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16],
  ['UTF-16, big-endian', Buffer.from(utf16).swap16()],
  ['UTF-16 with no mark', utf16.subarray(2)],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['CR LF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n')],
  ['no last line end', CLEAN.trim()],
  ['tabs', parted('\t')],
  ['bars', parted('|')],
  ['runs of spaces', parted('   ')],
  ['spaces after commas', parted(', ')],
  ['semicolons and decimal commas', parted(';').replaceAll('.', ',')],
  ['spaces and decimal commas', parted(' ').replaceAll('.', ',')],
  ['grouped thousands', parted(';').replaceAll('.', ',').replace('1500', '1.500')],
  ['trailing separators', CLEAN.replaceAll('\n', ',\n')],
  ['quotes', CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ['a title', `Rig 3, second try\n\n${CLEAN}`],
  ['comments', `# made on 2024-01-02\n% by hand\n${CLEAN}# end\n`],
  ['a row of units', CLEAN.replace('\n', '\ns,mm,V\n')],
  ['empty rows at the end', `${CLEAN},,\n,,\n\n`],
  ['Fortran exponents', CLEAN.replace('0.004', '4.0D-03').replace('30.5', '0.305+002')],
  ['typographic minus signs', CLEAN.replaceAll('-', '−')],
])('a table reads the same with %s', async (_, content) => {
  expect(await signalsOf(content)).toEqual(EXPECTED);
  expect((await read(content)).notes).toEqual([]);
});

test('signals in rows, with names and without', async () => {
  const rows = Object.entries(EXPECTED);
  expect(await signalsOf(rows.map((row) => row.join()).join('\n'))).toEqual(EXPECTED);
  expect(Object.values(await signalsOf(rows.map(([, row]) => row.join(' ')).join('\n')))).toEqual(
    Object.values(EXPECTED),
  );
});

test('every double is read to the last bit, as the language reads it', async () => {
  const doubles = fc.sample(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), { seed: 1, numRuns: 2000 });
  const ordinary = fc
    .sample(fc.integer(), { seed: 2, numRuns: 2000 })
    .map((whole, i) => (whole / 7) * 10 ** ((i % 40) - 25));
  const texts = [...doubles, ...ordinary].flatMap((x, i) => [String(x), x.toExponential(i % 25), x.toPrecision(17)]);
  texts.push('9007199254740993', '9007199254740993.0000000001', '1e23', '.5', '5.', '+1E+003');
  expect((await signalsOf(`x\n${texts.join('\n')}`)).x).toEqual(texts.map(Number));
});

describe('a bad sample stays in its place, and is explained', () => {
  const good = ['1,1.5,2.5', '2,1.5,2.5', '3,1.5,2.5', '4,1.5,2.5'];
  const cases = [
    ['9,1.5,', 'gap'],
    ['9,1.5,NaN', 'gap'],
    ['9,1.5,#N/A', 'gap'],
    ['9,1.5,high', 'text'],
    ['9,1.5,2.5.1', 'text'],
    ['9,1.5', 'ragged'],
    ['9,1.5,2,5', 'ragged'],
  ];

  test.each(cases.flatMap(([row, kind]) => [0, 2, 4].map((index) => ({ row, kind, index }))))(
    '$row as row $index',
    async ({ row, kind, index }) => {
      const file = await read(['k,u,y', ...good.toSpliced(index, 0, row)].join('\n'));
      const column = file.columns[2];
      expect([...column.values()]).toEqual([2.5, 2.5, 2.5, 2.5].toSpliced(index, 0, NaN));
      expect(column.fault?.(index).kind).toBe(kind);
      expect(file.locate?.(column, index).line).toBe(index + 2);
    },
  );
});

test.each([
  ['a blank line among the samples', 'u,y\n1,2\n3,4\n\n5,6\n7,8\n', 4],
  ['a footer', 'u,y\n1,2\n3,4\n5,6\nEnd of data\n', 5],
  ['commas that could group thousands', 'u\ty\n1,234\t1\n12\t2\n7,500\t3\n', 2],
  ['commas as both separator and decimal mark', 'u,y\n1,5,2,25\n3,75,4,5\n6,5,2,5\n', 1],
])('%s is noted at its line', async (_, text, line) => expect((await read(text)).notes).toMatchObject([{ line }]));

test.each([
  ['23:59:58|23:59:59|00:00:00', 1],
  ['11:59 AM|12:00 PM|12:01 PM', 60],
  ['59:59.5|00:00.0|00:00.5', 0.5],
  ['28.02.2024|29.02.2024|01.03.2024', 86400],
  ['01/02/2024 23:00|02/02/2024 00:00|02/02/2024 01:00', 3600],
  ['2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T04:00+02:00', 3600],
  ['31-Dec-2023|01-Jan-2024|02-Jan-2024', 86400],
])('the stamps %s are %d s apart', async (stamps, step) => {
  const { when } = await signalsOf(`when,u\n${stamps.replaceAll('|', ',1\n')},1\n`);
  expect([when[1] - when[0], when[2] - when[1]]).toEqual([step, step]);
});

test('dates that fit either order of day and month are not guessed', async () => {
  const [column] = (await read('date,u\n01/02/2024,1\n02/02/2024,2\n03/02/2024,3\n')).columns;
  expect([...column.values()]).toEqual([NaN, NaN, NaN]);
  expect(column.fault?.(0).cause).toMatch(/day or the month/);
});

test.each([
  ['# Sample rate: 2 kHz', 5e-4],
  ['# fs=250', 0.004],
  ['dt [ms],20', 0.02],
  ['Sampling interval: 5 us', 5e-6],
  ['Timebase: 5 ms', undefined],
])('the header %j gives the sample time %s', async (header, seconds) =>
  expect((await read(`${header}\nu,y,z\n1,2,3\n4,5,6\n7,8,9\n`)).sampleTime).toBe(seconds),
);

test.each(['', 'u,y\n', 'Only words here.\n'])('%j holds no signals', (text) =>
  expect(read(text)).rejects.toMatchObject({ code: 'no-signals' }),
);
