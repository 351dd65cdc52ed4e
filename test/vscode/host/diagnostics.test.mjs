import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { until } from '../harness/until.mjs';
import { csv, experiment, noise, respond, twoTones } from '../records.mjs';
import {
  beside,
  closeAll,
  executeCommand,
  expectDiagnostics,
  expectHints,
  openExperiment,
  replace,
  reset,
  rootPath,
  show,
} from './support.mjs';

const AT_ONE = ['"points": [{ "z": 1 }]', '"models": []'];
const doubled = () => csv(noise(60), respond(noise(60), { gain: 2 }));

describe('Diagnostics', () => {
  afterEach(reset);

  it('mark the exact token once, leave comments and trailing commas alone, and clear on a fix', async () => {
    const document = await openExperiment(experiment(['"ordr": 1']));
    const [diagnostic] = await expectDiagnostics(document, [['unknown-key', '"ordr"']]);
    assert.equal(diagnostic.source, 'DDMM');
    assert.match(diagnostic.message, /"order"/);
    await replace(document, '"ordr": 1', '"order": true');
    await expectDiagnostics(document, [['invalid-value', 'true']]);
    await replace(document, 'true', '1');
    await expectDiagnostics(document, []);
  });

  it("leave a syntax error to the editor's JSON support, unless that is turned off", async () => {
    const document = await openExperiment(experiment(['"order": 1 "offset": false', ...AT_ONE]));
    await expectHints(document, []);
    await until(() =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(document.uri).map(({ source }) => source),
        ['jsonc'],
      ),
    );
    const json = vscode.workspace.getConfiguration('json');
    await json.update('validate.enable', false);
    try {
      await replace(document, 'A comment', 'Another comment');
      await expectDiagnostics(document, [['syntax-error', '"offset"']]);
    } finally {
      await json.update('validate.enable', undefined);
    }
  });

  it('show the newest of many quick edits', async () => {
    const document = await openExperiment(experiment(AT_ONE));
    for (let z = 1; z < 8; z++) {
      await replace(document, `"z": ${z}`, `"z": ${z + 1}`);
      // Starts an analysis at once, for the next edit to outdate.
      void executeCommand('ddmm.analyze', document.uri);
    }
    await replace(document, '"z": 8', '"z": 4.5');
    await expectHints(document, ['informative: 0.25']);
  });

  it('clear when the experiment is closed', async () => {
    const document = await openExperiment(experiment(['"ordr": 1']));
    await expectDiagnostics(document, [['unknown-key', '"ordr"']]);
    await closeAll();
    await expectDiagnostics(document, []);
  });

  it('clear when the experiment is deleted', async () => {
    const document = await openExperiment(experiment(['"ordr": 1']));
    await expectDiagnostics(document, [['unknown-key', '"ordr"']]);
    rmSync(document.uri.fsPath);
    await expectDiagnostics(document, []);
  });

  it('follow a data file outside the workspace as it appears, changes and goes', async () => {
    const outside = join(rootPath(), '..', 'données brutes.csv');
    const document = await openExperiment(experiment(AT_ONE, outside));
    const missing = [['unreadable-file', JSON.stringify(outside)]];
    await expectDiagnostics(document, missing);
    writeFileSync(outside, csv(noise(60)));
    await expectHints(document, ['informative: 2']);
    await expectDiagnostics(document, []);
    writeFileSync(outside, doubled());
    await expectHints(document, ['informative: 4']);
    rmSync(outside);
    await expectDiagnostics(document, missing);
  });

  it('follow unsaved edits of the data, and their undoing, in the second workspace folder', async () => {
    const document = await openExperiment(experiment(AT_ONE), {}, rootPath(1));
    await expectHints(document, ['informative: 2']);
    const data = await show(beside(document, 'run.csv'));
    await replace(data, data.getText(), doubled());
    await expectHints(document, ['informative: 4']);
    await executeCommand('workbench.action.revertAndCloseActiveEditor');
    await expectHints(document, ['informative: 2']);
  });

  it('mark a bad cell in the data file, and link to it from the experiment', async () => {
    const y = respond(twoTones(40));
    const document = await openExperiment(experiment(AT_ONE), { 'run.csv': csv(twoTones(40), y.with(20, 'oops')) });
    const data = await vscode.workspace.openTextDocument(beside(document, 'run.csv'));
    const [inData] = await expectDiagnostics(data, [['not-a-number', 'oops']]);
    assert.equal(inData.range.start.line, 21);
    const [link] = vscode.languages.getDiagnostics(document.uri);
    assert.equal(link.message, 'The analysis stops at line 22 of run.csv.');
    assert.equal(link.severity, vscode.DiagnosticSeverity.Information);
    const [{ location }] = link.relatedInformation;
    assert.deepEqual([location.uri.fsPath, location.range.start.line], [data.uri.fsPath, 21]);

    await replace(await show(data.uri), 'oops', String(y[20]));
    await expectDiagnostics(data, []);
    await expectHints(document, ['informative: 2']);
  });
});
