import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fixture, read, signalsOf, t, u, y } from './support';

/** A workbook of one sheet. Style 1 is a clock time, and style 2 a number with a unit. */
function workbook(rows: string, strings = '') {
  const link = (type: string, target: string) => `<Relationship Id="${type}" Type="urn:x/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="Run" sheetId="1" r:id="worksheet"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      link('worksheet', '/xl/a.xml') + link('sharedStrings', 'b.xml') + link('styles', 'c.xml'),
    'xl/a.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
    'xl/b.xml': `<sst>${strings}</sst>`,
    'xl/c.xml':
      '<numFmts><numFmt numFmtId="164" formatCode="[Red]0.0&quot; ms&quot;"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="164"/></cellXfs>',
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
const row = (...cells: string[]) => `<row>${cells.join('')}</row>`;
const number = (value: number, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;

test('sheets from openpyxl, with a title, a margin, units and dates', async () => {
  const file = await read(fixture('openpyxl.xlsx'));
  expect(file.columns.map(({ variable, name, unit, number }) => [variable, name, unit, number])).toEqual([
    ['Run 1 & 2', 'Time', 'ms', 2],
    ['Run 1 & 2', 'Force <u>', 'N', 3],
    ['Run 1 & 2', 'Höhe', 'mm', 4],
    ['Logger', 'Stamp', 's', 1],
    ['Logger', 'Level', undefined, 2],
  ]);
  const found = await signalsOf(fixture('openpyxl.xlsx'));
  expect(found).toMatchObject({ Time: t.map((s) => 1000 * s), Höhe: y, Level: y });
  expect(found['Force <u>']).toEqual(u.map((value) => expect.closeTo(value, 15)));
  expect(found.Stamp.map((time) => time - found.Stamp[0])).toEqual(t);
  expect(file.cellName?.(file.columns[2], 1)).toBe('D6');
});

test('shared rich text, clock times, formulas and formatted numbers', async () => {
  const strings = '<si><r><t>Clo</t></r><r><t>ck</t></r><rPh><t>x</t></rPh></si><si><t>&#181; &amp; m</t></si>';
  const header = row('<c t="s"><v>0</v></c>', '<c t="s"><v>1</v></c>', text('twice'));
  const rows = [1, 2, 3].map((k) => row(number(k / 24, 1), number(k, 2), `<c><f>2*B2</f><v>${2 * k}</v></c>`));
  expect(await signalsOf(workbook(header + rows.join(''), strings))).toEqual({
    Clock: [3600, 7200, 10800],
    'µ & m': [1, 2, 3],
    twice: [2, 4, 6],
  });
});

test('numbers stored as text are read, and 1,234 only beside a sure decimal comma', async () => {
  const column = (...cells: string[]) => signalsOf(workbook(['a', ...cells].map((cell) => row(text(cell))).join('')));
  expect(await column('0,5', '1,234', '2')).toEqual({ a: [0.5, 1.234, 2] });
  expect(await column('5', '1,234', '2')).toEqual({ a: [5, NaN, 2] });
});

test('a failed cell and a formula with no value are faults, not zeros', async () => {
  const cells = [number(1), '<c t="e"><v>#DIV/0!</v></c>', '<c><f>A1</f></c>', number(4), number(5)];
  const [, column] = (await read(workbook(cells.map((cell, k) => row(number(k), cell)).join('')))).columns;
  expect([...column.values()]).toEqual([1, NaN, NaN, 4, 5]);
  expect([1, 2].map((index) => column.fault?.(index).cause)).toEqual([
    expect.stringContaining('#DIV/0!'),
    expect.stringContaining('formula'),
  ]);
});

test('a small workbook that spans too many cells is refused', async () => {
  await expect(read(workbook(row('<c r="FAA1"><v>1</v></c>').repeat(6000)))).rejects.toMatchObject({
    code: 'file-too-large',
  });
});
