import type { RunningMachine } from '../../../core/host.ts';
import { bbrMachine } from './bbr-machine.ts';
import { Bbr } from './bbr.ts';
import type { CongestionControl, Connection } from './congestion-control.ts';
import { Cubic } from './cubic.ts';
import { Dctcp } from './dctcp.ts';
import { Reno } from './reno.ts';

/** Gives what makes the congestion control for each of a sender's connections. */
export function controlsFor(connection: Connection): () => CongestionControl {
  switch (connection.settings.variant) {
    case 'cubic':
      return () => new Cubic(connection);
    case 'dctcp':
      return () => new Dctcp(connection);
    case 'bbr': {
      // One machine serves them all, so that the inspector shows one history.
      let machine: RunningMachine<typeof bbrMachine> | undefined;
      return () => new Bbr(connection, (machine ??= connection.host.startMachine(bbrMachine, undefined)));
    }
    default:
      return () => new Reno(connection);
  }
}
