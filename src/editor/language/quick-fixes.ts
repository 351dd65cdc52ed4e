import * as vscode from 'vscode';
import type { Place, Problem } from '../../experiment/report';
import type { Analyses } from '../analyses';
import { workspaceEdit } from '../apply-edits';
import { hasExperimentName, nameOf, rangeOf } from '../documents';
import { isInside, SOURCE, type Diagnostics } from './diagnostics';

/** Offers the fixes that problems carry. All of them edit the experiment, even when asked for in its data file. */
export class QuickFixes implements vscode.CodeActionProvider {
  constructor(
    private readonly analyses: Analyses,
    private readonly diagnostics: Diagnostics,
  ) {}

  async provideCodeActions(
    { uri }: vscode.TextDocument,
    _range: vscode.Range,
    context: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    const isExperiment = hasExperimentName(uri);
    const placeOf = (problem: Problem): Place | false =>
      isExperiment ? (problem.origin ?? problem) : isInside(problem, uri) && problem;
    const actions: vscode.CodeAction[] = [];
    for (const diagnostic of context.diagnostics.filter(({ source }) => source === SOURCE)) {
      const isShown = (problem: Problem): boolean => {
        const place = placeOf(problem);
        return problem.code === diagnostic.code && place && rangeOf(place).isEqual(diagnostic.range);
      };
      for (const experiment of isExperiment ? [uri] : this.diagnostics.experimentsBlaming(uri)) {
        const document = await vscode.workspace.openTextDocument(experiment);
        const problem = await this.currentProblem(experiment, isShown, token);
        problem?.fixes?.forEach(({ title, edits }, index) => {
          const fullTitle = isExperiment ? title : `${title} in ${nameOf(experiment)}`;
          if (
            actions.some(
              (action) => action.title === fullTitle && action.diagnostics?.[0].range.isEqual(diagnostic.range),
            )
          )
            return;
          const action = new vscode.CodeAction(fullTitle, vscode.CodeActionKind.QuickFix);
          actions.push(
            Object.assign(action, {
              edit: workspaceEdit(document, edits),
              diagnostics: [diagnostic],
              isPreferred: index === 0,
            }),
          );
        });
      }
    }
    return actions;
  }

  /** A fix names places in the text that was analysed, so only the analysis of the present text will do. */
  private async currentProblem(
    experiment: vscode.Uri,
    isWanted: (problem: Problem) => boolean,
    token: vscode.CancellationToken,
  ): Promise<Problem | undefined> {
    for (const stage of ['moments', 'models'] as const) {
      const problem = (await this.analyses.reached(experiment, stage, token))?.report.problems.find(isWanted);
      if (problem) return problem;
    }
    return undefined;
  }
}
