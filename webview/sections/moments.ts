// Each moment with its verdict, its known digits and its error.
import { html, type TemplateResult } from 'lit-html';
import type { MomentReport, PointReport } from '../../src/experiment/report';
import { quoted } from '../../src/experiment/wording';
import type { Scene } from '../scene';
import { VERDICTS } from '../text';
import { modelPicker, momentName, pointName, row, section, table } from './parts';

function cells(moment: MomentReport, derivative: number, { direction }: PointReport, { input, output }: Scene): TemplateResult {
  const { name, symbol } = VERDICTS[moment.verdict];
  const column = direction ? 0 : input;
  return html`<td>${momentName(derivative)}</td>
    <td><span class="mark ${moment.verdict}" aria-hidden="true">${symbol}</span>${name}</td>
    ${moment.verdict === 'not-informative'
      ? html`<td colspan="2" class="prose">${moment.explanation}</td>`
      : html`<td class="value">${moment.text[output][column].replace(/(?<= [+-]) /, '\u00a0')}</td>
          <td>± ${moment.errorText[output][column]}</td>`}`;
}

function introduction({ report, data, points, model, input, output }: Scene): string {
  const name = report.models.length > 1 ? quoted(report.models[model].name) : 'the model';
  if (points.length === 0) {
    const isUnmatched = report.pointSource === 'chosen' && report.models[model]?.matches.length === 0;
    const cause = isUnmatched ? `No moment of the data is matched by ${name}.` : 'There are no points yet.';
    return `${cause} To see a moment, click a plot at its point, or list it under "points".`;
  }
  const source = {
    listed: 'the listed points',
    found: 'the only points where the data determine them',
    chosen: `the points that ${name} chose`,
  }[report.pointSource ?? 'listed'];
  const from = points.every(({ direction }) => direction) ? 'the inputs in the given direction' : data.inputs[input].name;
  return `G, from ${from} to ${data.outputs[output].name}, and its derivatives in z, at ${source}. Only known digits are shown.`;
}

export function momentsSection(scene: Scene): TemplateResult {
  const rows = scene.points.flatMap((point, index) =>
    point.moments.map((moment, k) =>
      row(k === 0 ? pointName(point, scene) : [], cells(moment, k, point, scene), { list: 'points', index, place: point.place }),
    ),
  );
  return section(
    'moments',
    html`<p class="hint">${introduction(scene)}</p>
      ${rows.length > 0 ? table('Moments', ['Point', 'Moment', 'Verdict', 'Value', 'Error'], rows) : ''}`,
    scene.report.pointSource === 'chosen' ? modelPicker(scene) : undefined,
  );
}
