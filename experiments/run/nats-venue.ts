import { isGateway } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';
import { NatsCrew } from '../../runtime/nats/conductor/nats-crew.ts';
import { createLog } from '../../runtime/nats/log.ts';
import { DEFAULT_ATTEMPTS, MANY_NODES } from '../../runtime/nats/patience.ts';
import { NO_PLUGINS, type Plugins } from '../../runtime/plugins.ts';
import { Conductor } from '../../runtime/spread/conductor.ts';
import { placeWorkers } from '../../scenario/placement/choose-placement.ts';
import type { NatsHosting } from './hosting.ts';
import type { Venue, Warn } from './venue.ts';

export function openNatsVenue(network: Network, nats: NatsHosting, plugins: Plugins, warn: Warn): Venue {
  const crew = crewFor(nats, plugins, attemptsFor(network, nats.attempts, warn));
  const isLaborious = network.nodes.length >= MANY_NODES || network.sessions.some(({ video }) => video);
  if (!nats.spawn) crew.arriveEarly({ withStandIn: isLaborious });
  return {
    start: async (scenario, settings) =>
      new Conductor(scenario, settings, placeWorkers(scenario.network, nats.lineup, warn), crew),
    close: (ending) => crew.leave(ending),
  };
}

/** Tells the workers of a run that will never begin. */
export async function dismissWorkers(nats: NatsHosting, failure: string): Promise<void> {
  const crew = crewFor(nats, NO_PLUGINS, 1);
  crew.arriveEarly({ withStandIn: false });
  await crew.leave({ failure });
}

function crewFor(nats: NatsHosting, plugins: Plugins, attempts: number): NatsCrew {
  return new NatsCrew({ ...nats, attempts, plugins, log: createLog(nats.logLevel, nats.run, 'conductor') });
}

function attemptsFor({ sessions }: Network, asked: number | undefined, warn: Warn): number {
  if (!sessions.some(isGateway)) return asked ?? DEFAULT_ATTEMPTS;
  const message = 'it has no effect: outside programs cannot go back to time 0, so their run makes one attempt';
  if (asked !== undefined && asked > 1) warn([{ source: '--attempts', message }]);
  return 1;
}
