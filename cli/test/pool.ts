/** Shares test files out among worker threads, each of which runs this same command. */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Job, WorkerEvent } from './worker';

export class Pool {
  private readonly workers: Worker[] = [];
  private readonly waiting: Job[];

  constructor(
    jobs: readonly Job[],
    private readonly hear: (event: WorkerEvent) => void,
  ) {
    this.waiting = [...jobs];
  }

  /** Ends when every job is done, or after `stop`. */
  async run(threads = availableParallelism()): Promise<void> {
    const length = Math.min(threads, this.waiting.length);
    try {
      await Promise.all(Array.from({ length }, () => this.employ()));
    } finally {
      this.stop();
    }
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
  }

  private employ(): Promise<void> {
    const worker = new Worker(process.argv[1], { argv: ['test'] });
    this.workers.push(worker);
    const next = (): void => {
      const job = this.waiting.shift();
      if (job) worker.postMessage(job);
      else void worker.terminate();
    };
    worker.on('message', (event: WorkerEvent) => {
      this.hear(event);
      if (event.type === 'done') next();
    });
    next();
    return new Promise((resolve, reject) => {
      worker.on('error', reject).on('exit', () => resolve());
    });
  }
}
