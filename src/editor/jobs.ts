import * as vscode from 'vscode';
import { documentOf, pathOf, unsavedDocuments } from './documents';
import { WorkerPool } from './worker/pool';
import { fileKey, type Job, type Source } from './worker/protocol';

/** A document's own version starts again when it is reopened, so each opening gets a number too. */
const openings = new WeakMap<vscode.TextDocument, number>();
let openingCount = 0;

export function createPool(context: vscode.ExtensionContext): WorkerPool {
  return new WorkerPool({
    script: context.asAbsolutePath('dist/worker.js'),
    unsavedText: (path) =>
      unsavedDocuments()
        .find((document) => fileKey(document.uri.fsPath) === fileKey(path))
        ?.getText(),
  });
}

export function unsavedStamps(): Job['unsaved'] {
  return new Map(
    unsavedDocuments().map((document) => {
      if (!openings.has(document)) openings.set(document, ++openingCount);
      const size = document.offsetAt(document.lineAt(document.lineCount - 1).range.end);
      const version = `unsaved:${openings.get(document)}:${document.version}`;
      return [fileKey(document.uri.fsPath), { size, version }];
    }),
  );
}

export function sourceOf(uri: vscode.Uri): Source {
  return { path: pathOf(uri), text: documentOf(uri)?.getText(), untitled: uri.scheme === 'untitled' };
}
