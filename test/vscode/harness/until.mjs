import { setTimeout } from 'node:timers/promises';

/** Repeats `check` until it stops throwing, and returns its result. Past the time limit its last error is thrown. */
export async function until(check, timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}
