import * as vscode from 'vscode';
import { Interrupted } from '../worker/client';

/** A quick pick draws $(name) as an icon, which a name from a file must not become. */
export const plainLabel = (text: string): string => text.replaceAll('$(', '\\$(');

/** Dismissing the quick pick ends the command. */
export async function choose<T>(
  items: readonly (vscode.QuickPickItem & { value: T })[],
  title: string,
  placeHolder: string,
): Promise<T> {
  const item = await vscode.window.showQuickPick(items, {
    title,
    placeHolder,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  if (!item) throw new Interrupted();
  return item.value;
}
