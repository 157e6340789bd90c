import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type { Command } from '../../core/actor.ts';
import { messageOf, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import type { Records } from '../../core/records.ts';
import { packageRoot } from '../../scenario/package-root.ts';
import type { Plugins } from '../plugins/plugins.ts';
import type { WorkerPool, PoolListener } from '../spread/worker-pool.ts';
import { Mesh } from '../spread/mesh.ts';
import type { Assignment, Orders, Progress } from '../spread/control-data.ts';
import { reviveObservation } from '../wire/observation-codec.ts';
import { makeDoorbells, type Wiring } from './thread-carrier.ts';
import { type Answer, type Request, ThreadShard } from './thread-shard.ts';

export interface RegionThreadData {
  readonly assignment: Assignment;
  readonly worker: number;
  readonly wiring: Wiring;
  readonly plugins: Pick<Plugins, 'files' | 'digest'>;
}

/** Regions on the threads of this process. The first runs on this thread, which has the network already. */
export class ThreadPool implements WorkerPool {
  readonly progress: Progress[] = [];
  readonly commandsHaveArrived = true;
  private readonly threads: Worker[] = [];
  private ownShard: ThreadShard | undefined = undefined;
  private reported = 0;
  private onRecords: (records: Uint8Array) => void = () => {};

  constructor(
    private readonly network: Network,
    private readonly plugins: Plugins,
  ) {}

  get ready(): boolean {
    return this.reported > this.threads.length;
  }

  async open(assignment: Assignment, listener: PoolListener): Promise<void> {
    const [own, ...others] = this.wire(assignment);
    const { files, digest } = this.plugins;
    for (const [index, wiring] of others.entries()) {
      const worker = index + 1;
      const workerData: RegionThreadData = { assignment, worker, wiring, plugins: { files, digest } };
      const options = { workerData, transferList: [...wiring.ports.values()], execArgv: [] };
      const failed = (how: string): void => listener.onFailure(new RunError(`the thread of region-${worker} ${how}`));
      const thread = new Worker(join(packageRoot(), 'dist/region-thread.js'), options)
        .on('message', (answer: Answer) => this.hear(worker, answer, listener))
        .on('error', (error) => failed(`failed: ${messageOf(error)}`))
        .on('exit', (status) => failed(`ended with status ${status}`));
      this.threads.push(thread);
    }
    // As from any other thread, an answer never comes in the midst of the conductor's own step.
    const answer = (given: Answer): void => queueMicrotask(() => this.hear(0, given, listener));
    this.ownShard = new ThreadShard(this.network, assignment, 0, own, answer);
    this.ownShard.report();
  }

  order(orders: Orders): void {
    for (const thread of this.threads) thread.postMessage({ orders });
    this.ownShard?.obey({ orders });
  }

  command(worker: number, command: Command): void {
    if (worker === 0) this.ownShard?.obey({ command });
    else this.threads[worker - 1].postMessage({ command });
  }

  /** A large run's memory peaks here, so the threads end before their last records are unpacked. */
  async gather(isLast: boolean): Promise<Records[]> {
    const { threads } = this;
    const packed: Uint8Array[] = [];
    await new Promise<void>((resolve) => {
      this.onRecords = (records) => void (packed.push(records) === threads.length && resolve());
      for (const thread of threads) thread.postMessage({ gather: true } satisfies Request);
      if (threads.length === 0) resolve();
    });
    if (isLast) await Promise.all(threads.map((thread) => thread.removeAllListeners('exit').terminate()));
    // A run that has failed meanwhile has no use for them.
    return this.ownShard === undefined
      ? []
      : [this.ownShard.record(), ...packed.map((bytes): Records => deserialize(bytes))];
  }

  async close(): Promise<void> {
    this.ownShard?.stop();
    this.ownShard = undefined;
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }

  private wire({ placement, paced }: Assignment): Wiring[] {
    const mesh = new Mesh(this.network, placement, paced);
    const shared = {
      doorbells: makeDoorbells(placement.workers),
      maySpin: placement.workers <= availableParallelism(),
    };
    const ports = Array.from({ length: placement.workers }, () => new Map<number, MessagePort>());
    for (const worker of ports.keys()) {
      for (const neighbour of mesh.neighboursOf(worker).filter((other) => other > worker)) {
        const { port1, port2 } = new MessageChannel();
        ports[worker].set(neighbour, port1);
        ports[neighbour].set(worker, port2);
      }
    }
    return ports.map((own) => ({ ...shared, ports: own }));
  }

  private hear(worker: number, answer: Answer, listener: PoolListener): void {
    try {
      if ('failure' in answer) throw new RunError(answer.failure);
      if ('records' in answer) return this.onRecords(answer.records);
      if ('observations' in answer) {
        for (const observation of answer.observations) listener.onObservation(reviveObservation(observation));
        return;
      }
      if (this.progress[worker] === undefined) this.reported++;
      this.progress[worker] = answer.progress;
      listener.onProgress();
    } catch (error) {
      listener.onFailure(error);
    }
  }
}
