import { Worker } from 'node:worker_threads';
import { messageOf } from '../../core/errors.ts';
import type { Job, Reply } from './sweep-job.ts';

export const WORKER_FILE = new URL('./sweep-worker.js', import.meta.url);

/** A thread that takes one job at a time, and is replaced if a job ends it. */
class Lane {
  private worker: Worker | undefined = undefined;
  private settle: (reply: Reply) => void = () => undefined;

  run(job: Job): Promise<Reply> {
    return new Promise((settle) => {
      this.settle = settle;
      (this.worker ??= this.start()).postMessage(job);
    });
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(WORKER_FILE);
    let crash: string | undefined;
    worker.on('message', (reply: Reply) => this.settle(reply));
    worker.on('error', (error) => (crash = messageOf(error)));
    worker.on('exit', (status) => {
      this.worker = undefined;
      this.settle({ failure: crash ?? `the run ended its thread, with status ${status}` });
    });
    return worker;
  }
}

/** Runs jobs on threads, in their order. Once `signal` aborts, those under way are dropped and no more begin. */
export async function runJobs<Task>(
  tasks: readonly Task[],
  jobOf: (task: Task) => Job,
  onReply: (task: Task, reply: Reply) => void,
  { jobs, signal }: { readonly jobs: number; readonly signal: AbortSignal },
): Promise<void> {
  const lanes = Array.from({ length: Math.min(jobs, tasks.length) }, () => new Lane());
  const queue = tasks.values();
  let closed = signal.aborted;
  const close = async (): Promise<void> => {
    closed = true;
    await Promise.all(lanes.map((lane) => lane.close()));
  };
  const work = async (lane: Lane): Promise<void> => {
    for (const task of queue) {
      const reply = closed ? undefined : await lane.run(jobOf(task));
      if (closed || !reply) return;
      onReply(task, reply);
    }
  };
  signal.addEventListener('abort', close);
  try {
    await Promise.all(lanes.map(work));
  } finally {
    signal.removeEventListener('abort', close);
    await close();
  }
}
