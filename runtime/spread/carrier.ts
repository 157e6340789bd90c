import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';

/**
 * Carries one worker's batches, whole and without loss. A worker sends each neighbour one batch in each round, and is
 * never more than one round ahead of it.
 */
export interface Carrier {
  send(neighbour: number, round: number, batch: Uint8Array): void;
  receive(neighbour: number, round: number): Promise<Uint8Array>;
  /** Where multicast groups have subjects of their own. */
  readonly groups?: GroupCarrier;
}

/** A group is named by its `groupKey`. */
export interface GroupCarrier {
  publish(group: number, round: number, batch: Uint8Array): void;
  fetch(neighbour: number, group: number, round: number): Promise<Uint8Array>;
  /** A join or a leave is on its way to another worker. A leave stops the packets by `heededAt`. */
  noteSignal(signal: WirePacket, link: number, heededAt: Time): void;
  advanceTo(now: Time): void;
}

export const GROUPS_PER_FLOW = 1024;

export function groupKey({ flow, group }: WirePacket): number {
  return flow * GROUPS_PER_FLOW + group;
}
