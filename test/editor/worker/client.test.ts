import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Interrupted } from '../../../src/editor/worker/client';
import { WorkerPool } from '../../../src/editor/worker/pool';

const script = fileURLToPath(new URL('faulty-worker.mjs', import.meta.url));
let pool: WorkerPool;

// The watchdog counts its own ticks, so the tests decide how much time passes.
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  pool = new WorkerPool({ script, unsavedText: () => undefined });
});
afterEach(() => {
  pool.dispose();
  vi.useRealTimers();
});

const run = (behaviour: string, key = 'a', onProgress?: () => void) =>
  pool.submit(key, { kind: 'columns', path: behaviour, unsaved: new Map() }, { onProgress });

/** Resolves once the worker is inside the job. `ended` gives the error that it ends with. */
function begin(behaviour: string, key = 'a') {
  return new Promise<{ ended: Promise<unknown> }>((resolve) => {
    const ended = run(behaviour, key, () => resolve({ ended })).catch((error) => error);
  });
}

describe('a worker', () => {
  it('serves one job after another, even after one fails', async () => {
    const thread = await run('answer');
    await expect(run('fail')).rejects.toThrow('No such model.');
    expect(await run('answer')).toBe(thread);
  });

  it.each([
    ['throw', 'The solver crashed (out of luck).'],
    ['exit', 'The solver crashed (exit code 3).'],
  ])('that crashes (%s) is reported and replaced', async (behaviour, message) => {
    const thread = await run('answer');
    await expect(run(behaviour)).rejects.toThrow(message);
    expect(await run('answer')).not.toBe(thread);
  });

  it('that cannot start is reported', async () => {
    pool = new WorkerPool({ script: `${script}.missing.js`, unsavedText: () => undefined });
    await expect(run('answer')).rejects.toThrow(/The solver crashed \(Cannot find module/);
  });

  it('that hangs is reported and replaced', async () => {
    const thread = await run('answer');
    const { ended } = await begin('hang');
    vi.advanceTimersByTime(60_000);
    expect(await ended).toEqual(new Error('The solver did not respond for 60 s.'));
    expect(await run('answer')).not.toBe(thread);
  });

  it('that is cancelled stops in the middle of its work, and is kept', async () => {
    const thread = await run('answer');
    const { ended } = await begin('work');
    pool.interrupt('a', 'columns', 'cancelled');
    expect(await ended).toBeInstanceOf(Interrupted);
    expect(await run('answer')).toBe(thread);
  });

  it('that ignores a cancel is ended, which is no failure', async () => {
    const thread = await run('answer');
    const { ended } = await begin('hang');
    pool.interrupt('a', 'columns', 'cancelled');
    vi.advanceTimersByTime(4_000);
    expect(await ended).toBeInstanceOf(Interrupted);
    expect(await run('answer')).not.toBe(thread);
  });
});

describe('the pool', () => {
  it('lets no experiment wait for another', async () => {
    await begin('work', 'slow');
    expect(await run('answer', 'quick')).toBeTypeOf('number');
  });

  it('drops a waiting job that is interrupted', async () => {
    await begin('work');
    const waiting = run('throw');
    pool.interrupt('a', 'columns', 'cancelled');
    await expect(waiting).rejects.toBeInstanceOf(Interrupted);
  });

  it('keeps four workers, and gives up the least recently used', async () => {
    const threads = new Map();
    for (const key of ['a', 'b', 'c', 'd', 'a', 'e']) threads.set(key, await run('answer', key));
    expect(await run('answer', 'a')).toBe(threads.get('a'));
    expect(await run('answer', 'b')).not.toBe(threads.get('b'));
  });

  it('ends a released worker only after its job', async () => {
    const running = run('answer');
    pool.release('a');
    const thread = await running;
    expect(await run('answer')).not.toBe(thread);
  });
});
