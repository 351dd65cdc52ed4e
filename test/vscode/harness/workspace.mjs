import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** An editor that stays offline, and puts nothing in front of the test. */
const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'json.schemaDownload.enable': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'security.workspace.trust.startupPrompt': 'never',
  'chat.disableAIFeatures': true,
  'remote.autoForwardPorts': false,
  // Without a GPU, animations take the processor from the tests.
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  // Text is inserted as given.
  'editor.autoClosingQuotes': 'never',
  'editor.autoClosingBrackets': 'never',
  // It would undo a selection of several files.
  'explorer.autoReveal': false,
  'git.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'editor.minimap.enabled': false,
};

/** `files` maps relative paths to text, bytes, or a value to save as JSON. */
export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content, null, 2));
  }
}

export function writeSettings(userData, settings = {}) {
  writeFiles(userData, { 'User/settings.json': { ...SETTINGS, ...settings } });
}
