import { Worker } from 'node:worker_threads';
import { SIGNALS } from './protocol';
import type { FromWorker, Interruption, Job, Snapshot, Stage, ToWorker } from './protocol';

export interface JobListener {
  onProgress?(step: string, fraction?: number): void;
  onStage?(stage: Stage, snapshot: Snapshot): void;
}

export interface WorkerSetup {
  script: string;
  unsavedText(path: string): string | undefined;
}

/** How long a worker may give no sign of life, in milliseconds. */
const PATIENCE = {
  /** Far above the longest step that cannot report progress: a large decomposition, or reading a huge file. */
  working: 60_000,
  /** Once someone waits for it to stop. Ending it loses the factor, so it gets time to stop by itself. */
  stopping: 4_000,
};
const CHECK_MS = 100;

/** The job was stopped on request, which is no failure. */
export class Interrupted extends Error {}

interface Running {
  listener: JobListener;
  resolve(output: unknown): void;
  reject(error: Error): void;
  watchdog: NodeJS.Timeout;
  /** Counted in checks, not by the clock, so that a computer's sleep is not taken for a hang. */
  silentMs: number;
  awaited: boolean;
}

/** Runs one job at a time in a worker thread, started when first needed and replaced if it crashes or hangs. */
export class WorkerClient {
  private thread?: { worker: Worker; signals: Int32Array };
  private running?: Running;

  constructor(private readonly setup: WorkerSetup) {}

  run(job: Job, listener: JobListener): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.thread ??= this.start();
      const watchdog = setInterval(() => this.checkPulse(), CHECK_MS);
      this.running = { listener, resolve, reject, watchdog, silentMs: 0, awaited: false };
      this.send({ type: 'start', job });
    });
  }

  interrupt(reason: Interruption): void {
    if (!this.running || !this.thread) return;
    if (reason !== 'edited') this.running.awaited = true;
    this.send({ type: 'interrupt', reason });
    Atomics.store(this.thread.signals, SIGNALS.mail, 1);
  }

  dispose(): void {
    this.end(new Interrupted());
  }

  private start(): { worker: Worker; signals: Int32Array } {
    const signals = new Int32Array(new SharedArrayBuffer(Object.keys(SIGNALS).length * Int32Array.BYTES_PER_ELEMENT));
    const worker = new Worker(this.setup.script, { workerData: signals });
    const crashed = (cause: string, error?: unknown): void => {
      if (this.thread?.worker === worker) this.end(new Error(`The solver crashed (${cause}).`, { cause: error }));
    };
    worker.on('message', (message: FromWorker) => this.thread?.worker === worker && this.receive(message));
    worker.on('error', (error) => crashed(error instanceof Error ? error.message : String(error), error));
    worker.on('exit', (code) => crashed(`exit code ${code}`));
    return { worker, signals };
  }

  private send(message: ToWorker): void {
    this.thread?.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'progress':
        return this.running?.listener.onProgress?.(message.step, message.fraction);
      case 'stage':
        return this.running?.listener.onStage?.(message.stage, message.snapshot);
      case 'read':
        return this.send({ type: 'text', text: this.setup.unsavedText(message.path) });
      case 'done':
        return this.finish()?.resolve(message.output);
      case 'interrupted':
        return this.finish()?.reject(new Interrupted());
      case 'failed':
        return this.finish()?.reject(new Error(message.message, { cause: message.stack }));
    }
  }

  private checkPulse(): void {
    const { running, thread } = this;
    if (!running || !thread) return;
    const alive = Atomics.exchange(thread.signals, SIGNALS.heartbeat, 0) > 0;
    running.silentMs = alive ? 0 : running.silentMs + CHECK_MS;
    const { working, stopping } = PATIENCE;
    if (running.awaited && running.silentMs >= stopping) this.end(new Interrupted());
    else if (running.silentMs >= working) this.end(new Error(`The solver did not respond for ${working / 1000} s.`));
  }

  private finish(): Running | undefined {
    const { running } = this;
    this.running = undefined;
    clearInterval(running?.watchdog);
    return running;
  }

  private end(reason: Error): void {
    void this.thread?.worker.terminate();
    this.thread = undefined;
    this.finish()?.reject(reason);
  }
}
