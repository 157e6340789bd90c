import type { Inbox, NodeContext, Outlet } from '../../core/actor.ts';
import type { Clock } from '../../core/clock.ts';
import { type Network, type NodeSpec, reverseOf } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { LOOPBACK } from './branch-point.ts';
import { Forwarder } from './forwarder.ts';

/** What lies between a host's applications and its links. */
export interface NetworkLayer {
  /** Sends a packet by its addresses alone. */
  send(now: Time, packet: WirePacket): void;
  /** Gives the inbox for the host's links. It hands `applications` what is meant for them. */
  deliverTo(applications: Inbox): Inbox;
}

export interface HostContext extends NodeContext {
  readonly ip: NetworkLayer;
}

export function networkLayerOf(network: Network, { id, flows }: NodeSpec, clock: Clock, outlet: Outlet): NetworkLayer {
  const exits = network.routes.linksFrom(id);
  const isRoot = flows.some((flow) => network.flows[flow].multicast && network.flows[flow].sender === id);
  return exits.length === 1 && !isRoot
    ? new DefaultRoute(outlet, exits[0])
    : new HostRoutes(network, id, clock, outlet);
}

/** For a host with one link and no groups of its own, which has nothing to decide. */
class DefaultRoute implements NetworkLayer {
  constructor(
    private readonly outlet: Outlet,
    private readonly link: number,
  ) {}

  send(now: Time, packet: WirePacket): void {
    this.outlet.offer(now, this.link, packet);
  }

  deliverTo(applications: Inbox): Inbox {
    return applications;
  }
}

/** Any other host has a router's tables. Its applications join groups as if they were behind one more link. */
class HostRoutes implements NetworkLayer, Inbox {
  private readonly forwarder: Forwarder;
  private applications: Inbox | undefined = undefined;
  private arrivalLink = LOOPBACK;

  constructor(
    network: Network,
    private readonly node: number,
    clock: Clock,
    outlet: Outlet,
  ) {
    const offer: Outlet['offer'] = (time, link, packet) => {
      if (link !== LOOPBACK) outlet.offer(time, link, packet);
      else if (packet.kind === PacketKind.lossNotice) this.applications?.hearOfLoss(time, packet, this.arrivalLink);
      else this.applications?.receive(time, this.arrivalLink, packet);
    };
    const offerAll: Outlet['offerAll'] = (time, links, except, packet) => {
      if (packet.root === node) outlet.offerAll(time, links, except, packet);
      else if (except !== LOOPBACK) offer(time, LOOPBACK, packet);
    };
    this.forwarder = new Forwarder({ network, node, clock, outlet: { offer, offerAll } });
  }

  send(now: Time, packet: WirePacket): void {
    this.forwarder.forward(now, LOOPBACK, packet);
  }

  deliverTo(applications: Inbox): Inbox {
    this.applications = applications;
    return this;
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    this.arrivalLink = link;
    // A sender with several links joins its branches, as a router would.
    if (packet.isMulticast) this.forwarder.forward(now, reverseOf(link), packet);
    if (!packet.isMulticast || (packet.root === this.node && !packet.isSignal))
      this.applications?.receive(now, link, packet);
  }

  hearOfLoss(time: Time, notice: WirePacket, link: number): void {
    this.arrivalLink = link;
    if (notice.isMulticast) this.forwarder.forwardNotice(time, reverseOf(link), notice);
    else this.applications?.hearOfLoss(time, notice, link);
  }
}
