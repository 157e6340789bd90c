// A thread that runs one region: the entry point of dist/region-thread.js.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { RunError } from '../../core/errors.ts';
import { openBundle } from '../../scenario/load-scenario.ts';
import { loadPlugins } from '../plugins/plugins.ts';
import type { RegionThreadData } from './thread-pool.ts';
import { type Request, ThreadShard } from './thread-shard.ts';

const conductor = parentPort as MessagePort;
const { assignment, worker, wiring, plugins: planned } = workerData as RegionThreadData;
const plugins = await loadPlugins(planned.files);
if (plugins.digest !== planned.digest) throw new RunError('a plug-in was changed while the run began');
const network = openBundle(assignment.bundle, plugins.protocols);
const shard = new ThreadShard(network, assignment, worker, wiring, (answer) =>
  conductor.postMessage(answer, 'records' in answer ? [answer.records.buffer as ArrayBuffer] : []),
);
conductor.on('message', (request: Request) => shard.obey(request));
shard.report();
