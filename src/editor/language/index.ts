import * as vscode from 'vscode';
import type { Analyses } from '../analyses';
import type { WorkerPool } from '../worker/pool';
import { Annotations } from './annotations';
import { CodeLenses } from './code-lenses';
import { ColumnCompletion } from './completion';
import { Diagnostics } from './diagnostics';
import { fileLinks } from './file-links';
import { QuickFixes } from './quick-fixes';

const EXPERIMENTS = ['file', 'untitled'].map((scheme) => ({ scheme, pattern: '**/*.ddmm.json' }));
/** A data file may have any name. */
const EXPERIMENTS_AND_DATA = [...EXPERIMENTS, { scheme: 'file' }];

/** All that DDMM adds to the text editor, beside the JSON Schema. */
export function registerLanguageFeatures(analyses: Analyses, pool: WorkerPool): vscode.Disposable[] {
  const { languages } = vscode;
  const diagnostics = new Diagnostics(analyses);
  const annotations = new Annotations(analyses);
  return [
    diagnostics,
    languages.registerCodeActionsProvider(EXPERIMENTS_AND_DATA, new QuickFixes(analyses, diagnostics), {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    languages.registerInlayHintsProvider(EXPERIMENTS, annotations),
    languages.registerHoverProvider(EXPERIMENTS, annotations),
    languages.registerCodeLensProvider(EXPERIMENTS, new CodeLenses(analyses)),
    languages.registerCompletionItemProvider(EXPERIMENTS, new ColumnCompletion(pool), '"'),
    languages.registerDocumentLinkProvider(EXPERIMENTS, fileLinks),
  ];
}
