// Writing files without ever replacing one. The editor's own file system has no exclusive create.
import { writeFile } from 'node:fs/promises';
import type * as vscode from 'vscode';

/** "", "-2", "-3" and so on. */
export const numberSuffix = (count: number): string => (count > 1 ? `-${count}` : '');

/** Returns false where the file exists. */
export async function createFile(uri: vscode.Uri, content: string | Uint8Array): Promise<boolean> {
  try {
    await writeFile(uri.fsPath, content, { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') return false;
    const isRefused = code === 'EACCES' || code === 'EPERM' || code === 'EROFS';
    throw new Error(`${uri.fsPath} cannot be written: ${isRefused ? 'its folder is read-only' : message}.`, {
      cause: error,
    });
  }
}

/** Creates the first of the numbered names that is free. */
export async function createNumbered(uriOf: (suffix: string) => vscode.Uri, content: string): Promise<vscode.Uri> {
  for (let count = 1; ; count++) {
    const uri = uriOf(numberSuffix(count));
    if (await createFile(uri, content)) return uri;
  }
}
