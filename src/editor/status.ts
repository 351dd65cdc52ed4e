// Tells the user of analyses that take long, and of those that fail.
import * as vscode from 'vscode';
import type { Analyses } from './analyses';
import { nameOf } from './documents';
import { notify, progressText } from './notifications';

/** Shorter analyses, as after most edits, would only make the status bar blink. */
const QUIET_MS = 400;

export function showProgress(analyses: Analyses): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('progress', vscode.StatusBarAlignment.Left);
  item.name = 'DDMM Progress';
  item.command = 'ddmm.cancel';
  let timer: NodeJS.Timeout | undefined;
  const listener = analyses.onDidChange(() => {
    const running = analyses.running();
    const progress = running[0]?.progress;
    if (progress) {
      item.text = `$(loading~spin) DDMM: ${progressText(progress.step, progress.fraction)}`;
      item.tooltip = `Analyzing ${running.map(({ uri }) => nameOf(uri)).join(', ')}. Click to cancel.`;
      timer ??= setTimeout(() => item.show(), QUIET_MS);
    } else if (timer) {
      clearTimeout(timer);
      timer = undefined;
      item.hide();
    }
  });
  return vscode.Disposable.from(listener, item, { dispose: () => clearTimeout(timer) });
}

export function showFailures(analyses: Analyses): vscode.Disposable {
  let log: vscode.LogOutputChannel | undefined;
  const listener = analyses.onDidFail(({ uri, error }) => {
    log ??= vscode.window.createOutputChannel('DDMM', { log: true });
    log.error(`${uri.fsPath}: ${error.message}`, error.cause ?? '');
    notify('error', `${nameOf(uri)} was not analyzed. ${error.message}`, {
      'Try Again': () => analyses.run(uri),
      'Show Log': () => log?.show(),
    });
  });
  return vscode.Disposable.from(listener, { dispose: () => log?.dispose() });
}
