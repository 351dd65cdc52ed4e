// The bar that stays in sight: the sections, the unit, the channels, and how the analysis stands.
import { html, type TemplateResult } from 'lit-html';
import type { Status } from '../../src/editor/panel/messages';
import { send } from '../host';
import type { Scene } from '../scene';
import { FREQUENCY_UNITS } from '../text';
import { button, picker, radios } from '../toolkit';
import { changeView } from '../view';
import { link, SECTIONS } from './parts';

export function stateOf({ progress, stopped }: Status, outdated: boolean): 'running' | 'stopped' | 'stale' | 'current' {
  if (progress) return 'running';
  if (stopped) return 'stopped';
  return outdated ? 'stale' : 'current';
}

function goTo(id: string): void {
  document.getElementById(id)?.scrollIntoView();
  document.getElementById(`${id}-title`)?.focus({ preventScroll: true });
}

function controls({ data, unit, input, output }: Scene): TemplateResult {
  const names = (signals: { name: string }[]): string[] => signals.map(({ name }) => name);
  return html`<nav aria-label="Sections">
      ${Object.entries(SECTIONS).map(([id, name]) => link(name, () => goTo(id)))}
    </nav>
    ${radios('Frequency unit', FREQUENCY_UNITS, unit, (chosen) => changeView({ unit: chosen }))}
    <div class="channels">
      ${picker('Input', names(data.inputs), input, (index) => changeView({ input: index }))}
      ${picker('Output', names(data.outputs), output, (index) => changeView({ output: index }))}
    </div>`;
}

function statusLine({ progress, stopped, stale }: Status, outdated: boolean): TemplateResult | undefined {
  if (!progress && !stopped && !outdated) return undefined;
  const cause = stale ? 'The experiment has changed.' : 'These results are from before the error.';
  return html`<div id="status">
    <span role="status"
      >${outdated ? html`<strong>Out of date.</strong> ` : ''}${progress ? `${progress.step}…` : (stopped ?? cause)}</span
    >
    ${progress?.fraction !== undefined ? html`<progress aria-label="Progress" value=${progress.fraction}></progress>` : ''}
    ${progress && button('Cancel', () => send({ type: 'cancel' }))}
    ${!progress && !stopped && !stale ? link('Show it', () => scrollTo(0, 0)) : ''}
    ${!progress && stopped ? button('Analyze again', () => send({ type: 'analyse' })) : ''}
  </div>`;
}

export const bar = (status: Status, outdated: boolean, scene?: Scene): TemplateResult =>
  html`<div class="controls">${scene && controls(scene)}</div>
    ${statusLine(status, outdated)}`;
