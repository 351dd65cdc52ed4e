import Mocha from 'mocha';

const TEST_LIMIT_MS = 300_000;

/** Runs the tests that `load` defines, and resolves to how many passed and failed. */
export async function runMocha(load, grep) {
  const mocha = new Mocha({ timeout: TEST_LIMIT_MS, slow: TEST_LIMIT_MS, grep, color: false, forbidPending: true });
  mocha.suite.emit('pre-require', globalThis, undefined, mocha);
  await load();
  return new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
}
