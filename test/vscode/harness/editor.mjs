// A real VS Code in a browser with the .vsix installed, driven as a user would drive it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installExtension, PATIENCE_MS, startCodeServer } from './code-server.mjs';
import { packagedExtension } from './extension.mjs';
import { ROOT, temporaryFolder } from './processes.mjs';
import { until } from './until.mjs';
import { writeFiles } from './workspace.mjs';

export { until };

/** For one try among several. */
const BRIEFLY = { timeout: 5000 };

let extensions;
const opened = new Set();

/** A bundled example and its data, as `files` for `openEditor`. */
export function exampleFiles(stem) {
  const names = [`${stem}.ddmm.json`, `${stem}.csv`];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, 'media/examples', name), 'utf8')]));
}

/** Opens a window on a fresh folder holding `files`. The caller closes it. */
export async function openEditor({ files = {}, settings, restricted = false, viewport } = {}) {
  extensions ??= installExtension(packagedExtension());
  const folder = join(temporaryFolder(), 'mesures d’été');
  writeFiles(folder, files);
  const args = restricted ? [] : ['--disable-workspace-trust'];
  const editor = new Editor(await startCodeServer({ extensions, settings, args, viewport }), folder);
  opened.add(editor);
  await editor.page.goto(`http://${editor.server.host}/?folder=${encodeURIComponent(folder)}`);
  await editor.ready();
  // The workbench shows before its extensions are known.
  await editor.inPalette('DDMM: Analyze Experiment', (row) => row.waitFor(BRIEFLY));
  await editor.page.keyboard.press('Escape');
  return editor;
}

/** Saves a picture of each open window, to show why a test failed. */
export const screenshotAll = (name) =>
  Promise.all([...opened].map((editor, index) => editor.screenshot(`${name}-${index}`)));

class Editor {
  constructor(server, folder) {
    this.server = server;
    this.page = server.page;
    this.folder = folder;
  }

  async ready() {
    await this.page.locator('.monaco-workbench .part.statusbar .statusbar-item').first().waitFor();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  /** The rows of the open quick pick that contain `text`. */
  option(text) {
    return this.page.locator('.quick-input-widget .monaco-list-row').filter({ hasText: text, visible: true });
  }

  async pick(text) {
    await this.option(text).first().click();
  }

  /** Finds a command in the palette and hands its row to `use`, trying again if something takes the focus. */
  async inPalette(title, use) {
    await until(async () => {
      await this.page.locator('.part.statusbar').focus();
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`, BRIEFLY);
      await use(this.option(title).first());
    }, PATIENCE_MS);
  }

  /** Runs a command from the palette by its full title, such as "DDMM: Analyze Experiment". */
  async command(title) {
    await this.inPalette(title, (row) => row.click(BRIEFLY));
  }

  explorerRow(name) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  async openFile(name) {
    await this.explorerRow(name).dblclick();
    await this.text(name).locator('.view-line').first().waitFor();
  }

  /** The text editor that shows the file `name`. */
  text(name) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${encodeURIComponent(name)}"]`).first();
  }

  /** Right-clicks a file in the explorer and chooses `item`. */
  async contextMenu(name, item) {
    const entry = this.page.getByRole('menuitem', { name: item });
    await until(async () => {
      if (await this.page.getByRole('menu').count()) await this.page.keyboard.press('Escape');
      await this.explorerRow(name).click({ button: 'right', ...BRIEFLY });
      await entry.hover(BRIEFLY);
    });
    // A menu ignores clicks just after it opens.
    await this.page.waitForTimeout(300);
    await entry.click();
  }

  /** Selects the first `text` in the open file `name`, leaving the focus in its editor. */
  async select(name, text) {
    // A view that has just opened may take the focus late.
    await until(async () => {
      await this.text(name).locator('.native-edit-context, textarea.inputarea').first().focus();
      await this.page.keyboard.press('ControlOrMeta+f');
      await this.text(name).getByRole('textbox', { name: 'Find', exact: true }).fill(text, BRIEFLY);
    });
    await this.text(name).locator('.matchesCount').filter({ hasText: / of / }).waitFor();
    // An Escape may go to a notification instead.
    await until(async () => {
      await this.page.keyboard.press('Escape');
      await this.text(name).locator('.find-widget.visible').waitFor({ state: 'detached', timeout: 1000 });
    });
  }

  async replace(name, text, replacement) {
    await this.select(name, text);
    await (replacement ? this.page.keyboard.insertText(replacement) : this.page.keyboard.press('Delete'));
  }

  async save() {
    await this.page.keyboard.press('ControlOrMeta+s');
    await this.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  }

  /** Applies a fix to the problem under the cursor. */
  async quickFix(title) {
    const row = this.page.locator('.action-widget .monaco-list-row.focused').filter({ hasText: title });
    await until(async () => {
      await this.page.keyboard.press('ControlOrMeta+.');
      await row.waitFor(BRIEFLY);
    });
    await this.page.keyboard.press('Enter');
  }

  /** Closes every editor, dropping unsaved edits. */
  async clear() {
    await until(async () => {
      const discard = this.page.getByRole('button', { name: "Don't Save" });
      if (await discard.count()) await discard.click(BRIEFLY);
      else if (await this.page.locator('.tab').count()) await this.command('View: Close All Editor Groups');
      await this.page.locator('.tab').first().waitFor({ state: 'detached', timeout: 1000 });
    });
  }

  /** Workers that start during `work` run `script` in place of the solver. */
  async withWorker(script, work) {
    const installed = readdirSync(extensions).find((name) => name.startsWith('ddmm.'));
    const path = join(extensions, installed, 'dist/worker.js');
    const solver = readFileSync(path);
    writeFileSync(path, script);
    try {
      await work();
    } finally {
      writeFileSync(path, solver);
    }
  }

  /** The results panel's page. */
  panel() {
    return this.page.frameLocator('iframe.webview.ready >> visible=true').frameLocator('#active-frame');
  }

  /** Opens the Problems view and waits until `check` accepts the text of its rows. */
  async expectProblems(check) {
    const view = this.page.locator('.markers-panel');
    if (!(await view.isVisible())) await this.command('Problems: Focus on Problems View');
    await until(async () => {
      assert.ok(await view.isVisible());
      check(await view.locator('.monaco-list-row:has(.marker-icon)').allInnerTexts());
    });
  }

  notification(text) {
    return this.page.locator('.notification-toast').filter({ hasText: text });
  }

  /** Saves .vscode-test/screenshots/NAME.png, and returns its path. */
  async screenshot(name) {
    const path = join(ROOT, '.vscode-test/screenshots', `${name}.png`);
    await this.page.screenshot({ path });
    return path;
  }

  async close() {
    opened.delete(this);
    await this.server.close();
  }
}
