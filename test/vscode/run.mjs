// Runs the tests that need a real VS Code. Usage: node test/vscode/run.mjs [--grep TITLE] [PART OF A FILE'S PATH...]
// Files in host/ run inside the extension host. Every other *.test.mjs here drives the installed .vsix in a browser.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { NO_CHROMIUM, obtainChromium } from './harness/chromium.mjs';
import { CODE_SERVER } from './harness/code-server.mjs';
import { screenshotAll } from './harness/editor.mjs';
import { chooseLauncher, runInHost } from './harness/host.mjs';
import { runMocha } from './harness/mocha.mjs';
import { ROOT, temporaryFolder } from './harness/processes.mjs';

const { values, positionals } = parseArgs({ options: { grep: { type: 'string' } }, allowPositionals: true });
const files = readdirSync(join(ROOT, 'test/vscode'), { recursive: true })
  .map((name) => `test/vscode/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.mjs'))
  .filter((path) => positionals.length === 0 || positionals.some((part) => path.includes(part)))
  .sort();
const hostFiles = files.filter((path) => path.startsWith('test/vscode/host/'));
const browserFiles = files.filter((path) => !hostFiles.includes(path));

async function runHostTests(launcher) {
  const result = join(temporaryFolder(), 'result.json');
  await runInHost(
    launcher,
    `import { writeFileSync } from 'node:fs';
     import { runMocha } from './test/vscode/harness/mocha.mjs';
     export async function run() {
       const load = async () => { ${hostFiles.map((path) => `await import('./${path}');`).join(' ')} };
       writeFileSync(${JSON.stringify(result)}, JSON.stringify(await runMocha(load, ${JSON.stringify(values.grep)})));
     }`,
  );
  return JSON.parse(readFileSync(result, 'utf8'));
}

function runBrowserTests() {
  return runMocha(async () => {
    afterEach(async function () {
      const { state, title } = this.currentTest;
      if (state === 'failed') await screenshotAll(`failed-${title.replace(/\W+/g, '-')}`);
    });
    for (const path of browserFiles) await import(pathToFileURL(join(ROOT, path)));
  }, values.grep);
}

function whyNoBrowser() {
  if (process.platform === 'win32') return 'code-server does not run on Windows.';
  return obtainChromium() ? undefined : NO_CHROMIUM;
}

const launcher = await chooseLauncher();
const results = [];
if (hostFiles.length > 0) results.push([`Extension host tests in ${launcher.name}`, await runHostTests(launcher)]);
// Desktop VS Code has then tested the extension, so a machine that cannot run the rest is told so and does not fail.
const obstacle = browserFiles.length > 0 && launcher.desktop && whyNoBrowser();
if (browserFiles.length > 0 && !obstacle) {
  results.push([`Browser tests of the .vsix in ${CODE_SERVER} with Chromium`, await runBrowserTests()]);
}

for (const [what, { passes, failures }] of results) console.log(`${what}: ${passes} passed, ${failures} failed.`);
if (obstacle) console.log(`BROWSER TESTS NOT RUN: ${obstacle}`);
const total = (count) => results.reduce((sum, [, stats]) => sum + stats[count], 0);
if (total('passes') + total('failures') === 0) console.log('No test was selected.');
process.exit(total('failures') === 0 && total('passes') > 0 ? 0 : 1);
