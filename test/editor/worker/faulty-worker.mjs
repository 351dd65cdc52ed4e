// A worker that misbehaves on request. The job's `path` says how.
import { parentPort, receiveMessageOnPort, threadId, workerData } from 'node:worker_threads';

const [MAIL, HEARTBEAT] = [0, 1];

const BEHAVIOURS = {
  answer: () => parentPort.postMessage({ type: 'done', output: threadId }),
  fail: () => parentPort.postMessage({ type: 'failed', message: 'No such model.' }),
  exit: () => process.exit(3),
  throw() {
    throw new Error('out of luck');
  },
  hang() {
    parentPort.postMessage({ type: 'progress', step: 'Hanging' });
    for (;;);
  },
  /** Never yields to its event loop, like the solver, but shows life and reads its mail. */
  work() {
    parentPort.postMessage({ type: 'progress', step: 'Working' });
    while (Atomics.exchange(workerData, MAIL, 0) === 0) Atomics.add(workerData, HEARTBEAT, 1);
    receiveMessageOnPort(parentPort);
    parentPort.postMessage({ type: 'interrupted' });
  },
};

parentPort.on('message', ({ type, job }) => type === 'start' && BEHAVIOURS[job.path]());
