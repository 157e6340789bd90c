import type { Outlet } from '../../../core/actor.ts';
import type { Clock } from '../../../core/clock.ts';
import type { SendGate } from '../../../core/host.ts';
import type { Network } from '../../../core/network.ts';
import type { WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import type { Interface, Waiter } from './interface.ts';
import { WiredInterface } from './wired-interface.ts';
import { WirelessInterface } from './wireless-interface.ts';

class Gate implements SendGate, Waiter {
  size = 0;
  isPaced = false;
  /** Where its last packet went. */
  way: Interface | undefined = undefined;
  private isWaiting = false;

  constructor(
    private readonly interfaces: Interfaces,
    private readonly onOpen: () => void,
  ) {}

  admits(size: number, isPaced: boolean): boolean {
    if (this.isWaiting) return false;
    const way = this.way ?? this.interfaces.latest;
    this.size = size;
    this.isPaced = isPaced;
    if (way === undefined || way.admits(this)) {
      this.interfaces.admitted = this;
      return true;
    }
    this.isWaiting = true;
    way.enlist(this);
    return false;
  }

  resume(): void {
    this.isWaiting = false;
    this.onOpen();
  }
}

/** Stands between a host and its links, so that its connections can keep their queues short (Linux's TCP Small Queues). */
export class Interfaces implements Outlet {
  /** Whose packet the next offer is. */
  admitted: Gate | undefined = undefined;
  /** Of the last offer. A gate that has passed nothing yet takes it for its own. */
  latest: Interface | undefined = undefined;
  private latestLink = -1;
  private readonly byLink = new Map<number, Interface>();

  constructor(
    private readonly network: Network,
    private readonly clock: Clock,
    private readonly outlet: Outlet,
  ) {}

  sendGate(onOpen: () => void): SendGate {
    return new Gate(this, onOpen);
  }

  offer(time: Time, link: number, packet: WirePacket): void {
    this.note(time, link, packet);
    this.outlet.offer(time, link, packet);
  }

  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void {
    for (const link of links) if (link !== except) this.note(time, link, packet);
    this.outlet.offerAll(time, links, except, packet);
  }

  /** A cell says that the queue of this link has room. */
  hearOfRoom(link: number): void {
    (this.byLink.get(link) as WirelessInterface).hearOfRoom();
  }

  private note(time: Time, link: number, packet: WirePacket): void {
    const { admitted } = this;
    this.admitted = undefined;
    if (link < 0 || packet.isSignal) return;
    if (link !== this.latestLink) {
      this.latestLink = link;
      this.latest = this.byLink.get(link) ?? this.addInterface(link);
    }
    if (admitted !== undefined) admitted.way = this.latest;
    (this.latest as Interface).note(time, packet, admitted !== undefined);
  }

  private addInterface(id: number): Interface {
    const { network, clock, outlet } = this;
    const link = network.links[id];
    const made =
      link.cell === undefined
        ? new WiredInterface(network, link, clock)
        : new WirelessInterface(link, { clock, outlet });
    this.byLink.set(id, made);
    return made;
  }
}
