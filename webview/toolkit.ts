// The only module that knows the toolkit, which is no longer maintained.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeRadio,
  vsCodeRadioGroup,
} from '@vscode/webview-ui-toolkit';
import { html, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import { shortened } from './text';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeRadio(),
  vsCodeRadioGroup(),
);

const valueOf = (event: Event): string => (event.currentTarget as HTMLInputElement).value;

export function button(
  text: string,
  act: () => void,
  appearance: 'primary' | 'secondary' = 'secondary',
): TemplateResult {
  return html`<vscode-button appearance=${appearance} @click=${act}>${text}</vscode-button>`;
}

/** Nothing where there is no choice. */
export function picker(label: string, names: string[], chosen: number, choose: (index: number) => void): unknown {
  if (names.length < 2) return undefined;
  // The dropdown loses its selection when its options change, so it is then made anew.
  return keyed(
    JSON.stringify(names),
    html`<span class="picker">
      <span aria-hidden="true">${label}</span>
      <vscode-dropdown
        aria-label=${label}
        .value=${String(chosen)}
        @change=${(event: Event) => choose(Number(valueOf(event)))}
      >
        ${names.map((name, index) => html`<vscode-option value=${index} ?selected=${index === chosen}>${shortened(name, 22)}</vscode-option>`)}
      </vscode-dropdown>
    </span>`,
  );
}

export function radios<T extends string>(
  label: string,
  values: readonly T[],
  chosen: T,
  choose: (value: T) => void,
): TemplateResult {
  const changed = (event: Event): void => {
    const value = values.find((candidate) => candidate === valueOf(event));
    if (value && value !== chosen) choose(value);
  };
  return html`<vscode-radio-group aria-label=${label} @change=${changed} .value=${chosen}>
    ${values.map((value) => html`<vscode-radio value=${value} ?checked=${value === chosen}>${value}</vscode-radio>`)}
  </vscode-radio-group>`;
}
