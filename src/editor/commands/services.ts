import type * as vscode from 'vscode';
import type { Analyses } from '../analyses';
import type { Panels } from '../panel';
import type { WorkerPool } from '../worker/pool';

/** What commands work with. */
export interface Services {
  context: vscode.ExtensionContext;
  pool: WorkerPool;
  analyses: Analyses;
  panels: Panels;
}
