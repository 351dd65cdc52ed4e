// What became of a click on a plot, for a few seconds.
import { html, render } from 'lit-html';
import { send } from '../host';
import { button } from '../toolkit';

const SHOWN_MS = 15_000;

let timer: number | undefined;

export function showNotice({ text, undoable }: { text: string; undoable: boolean }, container: HTMLElement): void {
  const close = (): void => void render(undefined, container);
  const undo = (): void => {
    send({ type: 'undo' });
    close();
  };
  render(
    html`<div id="notice">
      <span>${text}</span>${undoable ? button('Undo', undo) : ''}
      <button class="link quiet" aria-label="Dismiss" @click=${close}>✕</button>
    </div>`,
    container,
  );
  clearTimeout(timer);
  timer = setTimeout(() => container.matches(':hover, :focus-within') || close(), SHOWN_MS);
}
