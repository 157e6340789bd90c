import type { Clock } from './clock.ts';
import type { SocketCall } from './gateway.ts';
import type { GatedHost } from './host.ts';
import type { WirePacket } from './packet.ts';
import type { NodeRecord } from './records.ts';
import type { Time } from './time.ts';
import type { ValueObject } from './value.ts';

/** How a node hands packets to the shapers of its links, wherever those run. */
export interface Outlet {
  offer(time: Time, link: number, packet: WirePacket): void;
  /** Offers a group's packet to each of `links` but `except`. `links` may change after the call. */
  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void;
}

/** How a shaper hands a packet to the node at its far end, wherever that runs. */
export interface Inlet {
  deliver(time: Time, link: number, packet: WirePacket): void;
}

/** What leaves a run while it goes on. Nothing in the run depends on whether anyone listens. */
export type Observation =
  | { type: 'inspection'; time: Time; node: number; flow: number; machine: string; event: ValueObject }
  | { type: 'capture'; time: Time; link: number; packet: WirePacket }
  | { type: 'output'; time: Time; node: number; flow: number; payload: Uint8Array };

/** What reaches a host from outside. `watch` only records more; the others change the run. */
export type Command = { type: 'watch'; node: number } | (SocketCall & { node: number; flow: number });

/** All that a node knows of the world that hosts it. */
export interface NodeContext {
  readonly clock: Clock;
  readonly outlet: Outlet & GatedHost;
  /** Whether the events of this node's machines are wanted as observations. */
  readonly inspected: boolean;
  observe(observation: Observation): void;
}

export interface Inbox {
  receive(now: Time, link: number, packet: WirePacket): void;
  /** A notice leaves the node's clock alone. */
  hearOfLoss(time: Time, notice: WirePacket, link: number): void;
}

/** A router or a host. */
export interface NodeActor {
  readonly inbox: Inbox;
  obey?(command: Command): void;
  /** What it has recorded up to `time`. Asking changes nothing that it records later. */
  record(time: Time): Pick<NodeRecord, 'senders' | 'receivers'>;
}
