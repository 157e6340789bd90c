import type { Network } from '../core/network.ts';
import type { AnyProtocol, Lapse, Watched } from '../core/protocol.ts';
import type { Records } from '../core/records.ts';

/** The rules that a run's plug-ins broke, each once. */
export function lapsesOf({ sessions }: Network, { nodes }: Records): Lapse[] {
  const distinct = new Map<string, Lapse>();
  const gather = ({ lapses }: Watched<object>): void => lapses?.forEach((lapse) => distinct.set(lapse.message, lapse));
  for (const { protocol } of sessions) gather(protocol as Watched<AnyProtocol>);
  for (const { senders, receivers } of nodes) {
    senders.forEach(gather);
    receivers.forEach(gather);
  }
  return [...distinct.values()];
}
