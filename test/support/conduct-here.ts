import { randomUUID } from 'node:crypto';
import pino from 'pino';
import { parseServerUrls } from '../../runtime/nats/bus/server-access.ts';
import { Conductor } from '../../runtime/nats/conductor/conductor.ts';
import { serve } from '../../runtime/nats/worker/worker.ts';
import { NO_PLUGINS } from '../../runtime/plugins.ts';
import { parseShards, ROLES } from '../../scenario/placement.ts';

/**
 * A conductor and its workers, each with its own connection to a real server but all in this process,
 * which costs a fraction of what processes do. `server` is a URL or a ServerAccess.
 * `ended` gives the outcome once the workers have left too.
 */
export function conductHere(server, scenario, { shards: counts = '', run = randomUUID(), ...options } = {}) {
  const shards = parseShards(counts);
  const shared = {
    access: typeof server === 'string' ? { urls: parseServerUrls(server) } : server,
    run,
    startSeconds: 200,
    plugins: NO_PLUGINS,
    log: pino({ level: 'silent' }),
  };
  const handle = new Conductor(scenario, options, { ...shared, shards, spawn: false, serverSeconds: 200 });
  const workers = ROLES.flatMap((role) =>
    Array.from({ length: shards[role] }, (_, shard) =>
      serve({ ...shared, role, shard, signal: new AbortController().signal }),
    ),
  );
  return { handle, ended: Promise.all([handle.finished, ...workers]).then(([outcome]) => outcome) };
}
