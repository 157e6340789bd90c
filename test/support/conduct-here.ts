import { randomUUID } from 'node:crypto';
import pino from 'pino';
import { parseServerUrls } from '../../runtime/nats/bus/server-access.ts';
import { NatsPool } from '../../runtime/nats/conductor/nats-pool.ts';
import { timeoutsFrom } from '../../runtime/nats/timeouts.ts';
import { serve } from '../../runtime/nats/worker/worker.ts';
import { NO_PLUGINS } from '../../runtime/plugins/plugins.ts';
import { Conductor } from '../../runtime/spread/conductor.ts';
import { ThreadPool } from '../../runtime/threads/thread-pool.ts';
import { placeRegions, placeWorkers } from '../../scenario/placement/choose-placement.ts';
import { parseShards, workersOf } from '../../scenario/placement/shards.ts';

const ignore = () => {};

/**
 * A conductor and its workers, each with its own connection to a real server but all in this process,
 * which costs a fraction of what processes do. `server` is a URL or a ServerAccess.
 * `ended` gives the outcome once the workers have left too.
 */
export function conductHere(server, scenario, { shards = '', regions = 0, run = randomUUID(), ...options } = {}) {
  const workerCounts = regions > 0 ? { region: regions } : parseShards(shards);
  const shared = {
    access: typeof server === 'string' ? { urls: parseServerUrls(server) } : server,
    run,
    timeouts: timeoutsFrom({ start: 200 }),
    replaceable: false,
    plugins: NO_PLUGINS,
    log: pino({ level: 'silent' }),
  };
  const pool = new NatsPool({ ...shared, workerCounts, spawn: false, attempts: 1, serverSeconds: 200 });
  const handle = new Conductor(scenario, options, placeWorkers(scenario.network, workerCounts, ignore), pool);
  const workers = workersOf(workerCounts).map((worker) =>
    serve({ ...shared, ...worker, signal: new AbortController().signal }),
  );
  return { handle, ended: Promise.all([handle.finished, ...workers]).then(([outcome]) => outcome) };
}

/** The same for regions on threads. */
export function conductOnThreads(scenario, { regions, ...options }) {
  const placement = placeRegions(scenario.network, regions, 'threads', ignore);
  const handle = new Conductor(scenario, options, placement, new ThreadPool(scenario.network, NO_PLUGINS));
  return { handle, ended: handle.finished };
}
