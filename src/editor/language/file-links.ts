import * as vscode from 'vscode';
import { dataFileOf } from '../documents';

/** A pattern, since parsing an experiment with inline samples would hold up the extension host at every edit. */
const FILE_ENTRY = /"file"\s*:\s*"((?:[^"\\\p{Cc}]|\\["\\/]|\\u[\da-fA-F]{4}){1,4096})"/dgu;

export const fileLinks: vscode.DocumentLinkProvider = {
  provideDocumentLinks: (document) =>
    [...document.getText().matchAll(FILE_ENTRY)].map(({ 1: written, indices = [] }) => {
      const [start, end] = (indices[1] ?? []).map((offset) => document.positionAt(offset));
      const link = new vscode.DocumentLink(
        new vscode.Range(start, end),
        dataFileOf(document.uri, JSON.parse(`"${written}"`)),
      );
      return Object.assign(link, { tooltip: 'Open the data file' });
    }),
};
