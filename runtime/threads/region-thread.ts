// A thread that runs one region: the entry point of dist/region-thread.js.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { RunError } from '../../core/errors.ts';
import { openBundle } from '../../scenario/load-scenario.ts';
import { loadPlugins } from '../plugins.ts';
import type { ThreadBrief } from './thread-crew.ts';
import { type Request, ThreadHand } from './thread-hand.ts';

const conductor = parentPort as MessagePort;
const { assignment, worker, wiring, plugins: planned } = workerData as ThreadBrief;
const plugins = await loadPlugins(planned.files);
if (plugins.digest !== planned.digest) throw new RunError('a plug-in was changed while the run began');
const network = openBundle(assignment.bundle, plugins.protocols);
const hand = new ThreadHand(network, assignment, worker, wiring, (answer) =>
  conductor.postMessage(answer, 'records' in answer ? [answer.records.buffer as ArrayBuffer] : []),
);
conductor.on('message', (request: Request) => hand.obey(request));
hand.report();
