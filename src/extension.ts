import type * as vscode from 'vscode';
import { Analyses } from './editor/analyses';
import { registerCommands } from './editor/commands';
import { createPool } from './editor/jobs';
import { registerLanguageFeatures } from './editor/language';
import { Panels } from './editor/panel';
import { showFailures, showProgress } from './editor/status';

export function activate(context: vscode.ExtensionContext): void {
  const pool = createPool(context);
  const analyses = new Analyses(pool);
  const panels = new Panels(context, analyses);
  context.subscriptions.push(
    panels,
    analyses,
    pool,
    showProgress(analyses),
    showFailures(analyses),
    ...registerLanguageFeatures(analyses, pool),
    ...registerCommands({ context, pool, analyses, panels }),
  );
}
