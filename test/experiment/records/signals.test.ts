import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { INPUT, LAYOUTS, OUTPUT } from '../../data/layouts';
import { fixture, u, y } from '../../data/support';
import { csv, FOLDER, load, series } from './support';

const FILES = {
  'a.csv': 'Force [N],Höhe,T,t,twin,twin\n1,4,7,3,0,5\n3,6,9,1,2,6\n2,5,7,2,1,4\n',
  'b.csv': 'time,level\n0,8\n2,6\n4,9\n',
  'a.mat': fixture('scipy-v5.mat'),
  'a.xlsx': fixture('openpyxl.xlsx'),
};
const output = (spec, file = 'a.csv') => load({ data: { file, u: file === 'a.csv' ? [1, 0, 2] : u, y: spec } }, FILES);

test.each(LAYOUTS)('$name gives the samples and their sample time', async ({ text, u, y }) => {
  const loaded = await load({ data: { file: 'a.csv', u, y } }, { 'a.csv': text });
  expect(loaded.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(loaded).toMatchObject({ u: INPUT, y: OUTPUT, summary: { sampleTime: 0.001, sampleTimeSource: 'file' } });
});

describe('naming a signal', () => {
  test.each([
    [' force [n] ', [1, 3, 2]],
    ['Force', [1, 3, 2]],
    ['Ho\u0308he', [4, 6, 5]],
    ['T', [7, 9, 7]],
    ['t', [3, 1, 2]],
    [{ column: 6 }, [5, 6, 4]],
    [{ file: 'b.csv' }, [8, 6, 9]],
    [{ file: 'sub\\b.csv', column: 'level' }, [8, 6, 9]],
  ])('%j', async (spec, expected) => expect((await output(spec)).y).toEqual(expected));

  test.each([
    ['out.deep.y', 'a.mat'],
    ['Y', 'a.mat'],
    [{ variable: 'rows', column: 2 }, 'a.mat'],
    [{ variable: 'logger' }, 'a.xlsx'],
    [{ variable: 'Run 1 & 2', column: 4 }, 'a.xlsx'],
  ])('%j in %s', async (spec, file) =>
    expect(await output(spec, file)).toMatchObject({ y, summary: { sampleTime: 0.5 } }),
  );

  test('a matrix gives a channel for each column', async () => {
    expect((await output('rows', 'a.mat')).data?.dataset.records[0].outputs.map((values) => [...values])).toEqual([
      u,
      y,
    ]);
  });

  test('an unknown name lists the known ones, and offers the nearest', async () => {
    const [finding] = (await output(['T', 'Hohe'])).findings;
    expect(finding).toMatchObject({
      code: 'unknown-column',
      message: expect.stringContaining('"Force [N]", "Höhe", "T"'),
    });
    expect(finding.fixes).toMatchObject([{ edits: [{ kind: 'set', path: ['data', 'y', 1], value: 'Höhe' }] }]);
  });

  test('a name that fits two columns is not guessed', async () => {
    const [{ code, fixes }] = (await output('twin')).findings;
    expect(code).toBe('ambiguous-column');
    expect(fixes).toMatchObject([5, 6].map((column) => ({ edits: [{ value: { column } }] })));
  });

  test('a column with no file', async () =>
    expect((await load({ data: { u: [1], y: 'y' } })).codes).toEqual(['missing-key']));

  test('a column that is used twice', async () =>
    expect((await output(['T', { column: 3 }])).codes).toEqual(['repeated-signal']));
});

describe('faults', () => {
  const broken = (cell: string, more = {}) =>
    load(
      { data: { file: 'a.csv', u: 'u', y: 'y', ...more } },
      { 'a.csv': `# rig\nu,y,spare\n1,2,\n3,${cell},\n5,6,1\n7,9,\n8,1,\n` },
    );

  test.each([
    ['NaN', 'missing-value'],
    ['-inf', 'missing-value'],
    ['abc', 'not-a-number'],
  ])('%s is marked in the data file', async (cell, code) => {
    const inFile = { file: join(FOLDER, 'a.csv'), line: 4, column: 3, endColumn: 3 + cell.length };
    const fixes = [{ edits: [{ path: ['data', 'range'], value: [3, 5] }] }];
    const { data, findings } = await broken(cell);
    expect(findings).toMatchObject([{ code, severity: 'error', path: ['data', 'y'], inFile, fixes }]);
    expect(data).toBeUndefined();
  });

  test('a ragged row is reported once', async () => expect((await broken('1,2,3,4')).codes).toEqual(['ragged-row']));

  test('a fault outside the range, or in a column that is not used, is no problem', async () => {
    expect(await broken('', { range: [3, 5] })).toMatchObject({ codes: [], u: [5, 7, 8], y: [6, 9, 1] });
  });

  test('a fault inside the range keeps its line', async () => {
    expect((await broken('', { range: [2, 5] })).findings).toMatchObject([{ inFile: { line: 4 } }]);
  });

  test.each([[[3, 6]], [[4, 3]]])('the range %j', async (range) =>
    expect((await broken('4', { range })).codes).toEqual(['invalid-range']),
  );

  test('a missing file is named once, and still listed for watching', async () => {
    const { findings, files } = await load({ data: { file: 'gone.csv', u: 'u', y: 'y' } });
    expect(findings).toMatchObject([
      { code: 'unreadable-file', path: ['data', 'file'], message: expect.stringContaining('gone.csv') },
    ]);
    expect(files).toEqual([{ path: join(FOLDER, 'gone.csv') }]);
  });

  test('unequal lengths, and no samples', async () => {
    expect((await load({ data: { u: [1, 2, 3], y: [1, 2] } })).codes).toEqual(['unequal-lengths']);
    expect((await load({ data: { u: [], y: [1] } })).codes).toEqual(['too-few-samples']);
  });

  test('a blank line is a warning only where no time shows that nothing is missing', async () => {
    const text = csv({ time: [0, 1, 2, 3], u: [1, 3, 2, 5], y: [2, 1, 4, 3] }).replace('\n2,', '\n\n2,');
    const data = { file: 'a.csv', u: 'u', y: 'y' };
    expect((await load({ data }, { 'a.csv': text })).codes).toEqual([]);
    expect((await load({ data }, { 'a.csv': text.replace('time', 'other') })).codes).toEqual(['skipped-lines']);
  });
});

describe('several records', () => {
  const record = { u: [1, 2, 0], y: [3, -1, 2] };

  test('the summary covers them all', async () => {
    const { summary, data } = await load({ data: [record, { u: [5, 1], y: [0, 9], atRest: true }], offset: true });
    expect(summary).toEqual({
      samples: 5,
      records: 2,
      sampleTime: 1,
      sampleTimeSource: 'default',
      inputs: [{ name: 'u', min: 0, max: 5 }],
      outputs: [{ name: 'y', min: -1, max: 9 }],
    });
    expect(data?.dataset).toMatchObject({ offset: true, records: [{ atRest: false }, { atRest: true }] });
  });

  test('their channels must agree', async () => {
    const { findings } = await load({ data: [record, { ...record, y: [record.y, record.u] }] });
    expect(findings).toMatchObject([{ code: 'channel-mismatch', path: ['data', 1] }]);
  });

  test('an error in the validation record leaves the data', async () => {
    const { codes, data } = await load({ data: record, validation: { file: 'gone.csv', u: 'u', y: 'y' } });
    expect(codes).toEqual(['unreadable-file']);
    expect(data).toMatchObject({ validation: undefined, summary: { samples: 3 } });
  });

  test('too many records or channels', async () => {
    expect((await load({ data: series(1001, () => record) })).codes).toEqual(['limit-exceeded']);
    expect((await load({ data: { ...record, y: series(32, () => record.y) } })).codes).toEqual(['limit-exceeded']);
  });
});
