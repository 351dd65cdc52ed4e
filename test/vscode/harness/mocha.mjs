import { format } from 'node:util';
import Mocha from 'mocha';

const TEST_LIMIT_MS = 300_000;

/** Starts each line of the report, which tells it from the editor's own log. */
export const GUTTER = '|';

/** Runs the tests that `load` defines, and resolves to how many passed and failed. */
export async function runMocha(load, grep) {
  Mocha.reporters.Base.consoleLog = (...parts) => console.log(format(...parts).replace(/^/gm, GUTTER));
  const mocha = new Mocha({ timeout: TEST_LIMIT_MS, slow: TEST_LIMIT_MS, grep, color: false, forbidPending: true });
  mocha.suite.emit('pre-require', globalThis, undefined, mocha);
  await load();
  return new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
}
