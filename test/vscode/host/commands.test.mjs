import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { until } from '../harness/until.mjs';
import { csv, experiment, twoTones } from '../records.mjs';
import {
  beside,
  reset,
  executeCommand,
  expectHints,
  openExperiment,
  rootPath,
  tabs,
  writeExperiment,
} from './support.mjs';

const codesOf = (uri) => vscode.languages.getDiagnostics(uri).map(({ code }) => code);

describe('Commands', () => {
  afterEach(reset);

  it('are all registered as the manifest lists them', async () => {
    const extension = vscode.extensions.getExtension('ddmm.ddmm');
    await extension.activate();
    const registered = (await vscode.commands.getCommands()).filter((name) => name.startsWith('ddmm.'));
    assert.deepEqual(
      registered.sort(),
      extension.packageJSON.contributes.commands.map(({ command }) => command).sort(),
    );
  });

  it('Analyze opens the experiment and one panel beside it', async () => {
    const uri = writeExperiment(experiment());
    await executeCommand('ddmm.analyze', uri);
    await executeCommand('ddmm.analyze');
    await until(() => {
      const shown = tabs().map(({ label, group }) => [label, group.viewColumn]);
      assert.deepEqual(shown, [
        ['test.ddmm.json', 1],
        ['DDMM: test', 2],
      ]);
    });
  });

  it('Analyze All reports closed experiments in every folder, and follows their files', async () => {
    const [first, second] = [0, 1].map((index) => writeExperiment(experiment(['"ordr": 1']), {}, rootPath(index)));
    await executeCommand('ddmm.analyzeAll');
    assert.deepEqual([first, second].map(codesOf), [['unknown-key'], ['unknown-key']]);
    assert.deepEqual(tabs(), []);
    writeFileSync(first.fsPath, experiment(['"order": true']));
    rmSync(dirname(second.fsPath), { recursive: true });
    await until(() => assert.deepEqual([first, second].map(codesOf), [['invalid-value'], []]));
  });

  it('Design Next Input writes an input that makes the point informative, and overwrites nothing', async () => {
    const files = { 'run.csv': csv(twoTones(40)), 'test-next-input.csv': 'mine' };
    const document = await openExperiment(experiment(['"points": [{ "z": -1 }]', '"models": []']), files);
    await expectHints(document, ['not informative']);
    await executeCommand('ddmm.designNextInput');
    assert.equal(readFileSync(beside(document, 'test-next-input.csv').fsPath, 'utf8'), 'mine');
    const written = vscode.window.activeTextEditor.document;
    assert.equal(written.uri.fsPath, beside(document, 'test-next-input-2.csv').fsPath);

    const u = written
      .getText()
      .trim()
      .split('\n')
      .map((line) => Number(line.split(',').at(-1)))
      .filter(Number.isFinite);
    writeFileSync(beside(document, 'run.csv').fsPath, csv(u));
    await expectHints(document, ['informative: -0.6666666667']);
  });
});
