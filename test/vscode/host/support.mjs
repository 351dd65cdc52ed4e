// What the tests inside the extension host share.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { until } from '../harness/until.mjs';
import { writeFiles } from '../harness/workspace.mjs';
import { csv, noise } from '../records.mjs';

export const { executeCommand } = vscode.commands;

export const rootPath = (index = 0) => vscode.workspace.workspaceFolders[index].uri.fsPath;

export const beside = (document, name) => vscode.Uri.file(join(dirname(document.uri.fsPath), name));

/** Writes an experiment and its files into a new folder, and returns its URI. */
export function writeExperiment(text, files = {}, parent = rootPath()) {
  const folder = mkdtempSync(join(parent, 'essai é '));
  writeFiles(folder, { 'run.csv': csv(noise(60)), ...files, 'test.ddmm.json': text });
  return vscode.Uri.file(join(folder, 'test.ddmm.json'));
}

export const show = async (uri) => (await vscode.window.showTextDocument(uri, { preview: false })).document;

export const openExperiment = (...args) => show(writeExperiment(...args));

export function rangeOf(document, text) {
  const offset = document.getText().indexOf(text);
  assert.ok(offset >= 0, `${text} is not in ${document.getText()}`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

export async function replace(document, text, replacement) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** Waits until the diagnostics from all sources are exactly these, each as its code and the text that it marks. */
export const expectDiagnostics = (document, expected) =>
  until(() => {
    const diagnostics = vscode.languages.getDiagnostics(document.uri);
    assert.deepEqual(
      diagnostics.map(({ code, range }) => [code, document.getText(range)]),
      expected,
    );
    return diagnostics;
  });

export const expectHints = (document, expected) =>
  until(async () => {
    const all = new vscode.Range(0, 0, document.lineCount, 0);
    const hints = await executeCommand('vscode.executeInlayHintProvider', document.uri, all);
    assert.deepEqual(
      hints.map(({ label }) => label),
      expected,
    );
    return hints;
  });

export const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

export async function closeAll() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await show(document.uri);
    await executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await executeCommand('workbench.action.closeAllEditors');
}

/** Leaves the window and the workspace empty for the next test. */
export async function reset() {
  await closeAll();
  for (const root of [rootPath(0), rootPath(1)]) {
    for (const name of readdirSync(root)) rmSync(join(root, name), { recursive: true });
  }
}
