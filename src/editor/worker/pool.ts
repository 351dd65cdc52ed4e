import { Interrupted, WorkerClient, type JobListener, type WorkerSetup } from './client';
import type { Interruption, Job, JobKind, Output } from './protocol';

/** Each worker holds one experiment's records and factor, so this bounds memory. */
const MAX_WORKERS = 4;

interface Ticket {
  key: string;
  job: Job;
  listener: JobListener;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Lane {
  client: WorkerClient;
  ticket?: Ticket;
  released?: boolean;
}

/** Gives each experiment its own worker, so that a slow one delays no other. Jobs of one key run in order. */
export class WorkerPool {
  /** Least recently used first. */
  private readonly lanes = new Map<string, Lane>();
  private readonly waiting = new Set<Ticket>();

  constructor(private readonly setup: WorkerSetup) {}

  /** Rejects with `Interrupted` if the job is stopped. */
  submit<K extends JobKind>(key: string, job: Job<K>, listener: JobListener = {}): Promise<Output<K>> {
    return new Promise<Output<K>>((resolve, reject) => {
      this.waiting.add({ key, job: job as Job, listener, resolve, reject });
      this.dispatch();
    });
  }

  /** Stops the running and waiting jobs of one key and kind. */
  interrupt(key: string, kind: JobKind, reason: Interruption): void {
    for (const ticket of this.waiting) {
      if (ticket.key !== key || ticket.job.kind !== kind) continue;
      this.waiting.delete(ticket);
      ticket.reject(new Interrupted());
    }
    const lane = this.lanes.get(key);
    if (lane?.ticket?.job.kind === kind) lane.client.interrupt(reason);
  }

  /** Frees the memory held for `key`, as soon as no job is using it. */
  release(key: string): void {
    const lane = this.lanes.get(key);
    if (lane?.ticket) lane.released = true;
    else if (this.lanes.delete(key)) lane?.client.dispose();
  }

  dispose(): void {
    for (const ticket of this.waiting) ticket.reject(new Interrupted());
    this.waiting.clear();
    for (const { client } of this.lanes.values()) client.dispose();
    this.lanes.clear();
  }

  private dispatch(): void {
    for (const ticket of this.waiting) {
      const lane = this.lanes.get(ticket.key) ?? this.openLane();
      if (lane && !lane.ticket) void this.start(ticket, lane);
    }
  }

  private openLane(): Lane | undefined {
    for (const [key, { ticket }] of this.lanes) if (!ticket && this.lanes.size >= MAX_WORKERS) this.release(key);
    return this.lanes.size < MAX_WORKERS ? { client: new WorkerClient(this.setup) } : undefined;
  }

  private async start(ticket: Ticket, lane: Lane): Promise<void> {
    this.waiting.delete(ticket);
    this.lanes.delete(ticket.key);
    this.lanes.set(ticket.key, lane);
    lane.ticket = ticket;
    lane.released = false;
    const [outcome] = await Promise.allSettled([lane.client.run(ticket.job, ticket.listener)]);
    lane.ticket = undefined;
    this.dispatch();
    if (lane.released) this.release(ticket.key);
    if (outcome.status === 'fulfilled') ticket.resolve(outcome.value);
    else ticket.reject(outcome.reason);
  }
}
