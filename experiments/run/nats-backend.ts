import { isGateway } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';
import { NatsPool, type NatsSettings } from '../../runtime/nats/conductor/nats-pool.ts';
import { createLog } from '../../runtime/nats/log.ts';
import { DEFAULT_ATTEMPTS, MANY_NODES } from '../../runtime/nats/timeouts.ts';
import { NO_PLUGINS, type Plugins } from '../../runtime/plugins/plugins.ts';
import { Conductor } from '../../runtime/spread/conductor.ts';
import { placeWorkers } from '../../scenario/placement/choose-placement.ts';
import type { Backend, Warn } from './backend.ts';

export interface NatsHosting extends Omit<NatsSettings, 'attempts' | 'plugins' | 'log'> {
  /** Left out for the default. */
  readonly attempts?: number;
  readonly logLevel: string;
}

export function openNatsBackend(network: Network, nats: NatsHosting, plugins: Plugins, warn: Warn): Backend {
  const pool = poolFor(nats, plugins, attemptsFor(network, nats.attempts, warn));
  const hasLongSteps = network.nodes.length >= MANY_NODES || network.sessions.some(({ video }) => video);
  if (!nats.spawn) pool.connectEarly({ withHeartbeatThread: hasLongSteps });
  return {
    start: async (scenario, settings) =>
      new Conductor(scenario, settings, placeWorkers(scenario.network, nats.workerCounts, warn), pool),
    close: (ending) => pool.leave(ending),
  };
}

/** Tells the workers of a run that will never begin. */
export async function releaseWorkers(nats: NatsHosting, failure: string): Promise<void> {
  const pool = poolFor(nats, NO_PLUGINS, 1);
  pool.connectEarly({ withHeartbeatThread: false });
  await pool.leave({ failure });
}

function poolFor(nats: NatsHosting, plugins: Plugins, attempts: number): NatsPool {
  return new NatsPool({ ...nats, attempts, plugins, log: createLog(nats.logLevel, nats.run, 'conductor') });
}

function attemptsFor({ sessions }: Network, asked: number | undefined, warn: Warn): number {
  if (!sessions.some(isGateway)) return asked ?? DEFAULT_ATTEMPTS;
  const message = 'it has no effect: outside programs cannot go back to time 0, so their run makes one attempt';
  if (asked !== undefined && asked > 1) warn([{ source: '--attempts', message }]);
  return 1;
}
