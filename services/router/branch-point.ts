import type { Outlet } from '../../core/actor.ts';
import type { Clock } from '../../core/clock.ts';
import { type Network, NO_LINK, phaseAt, type RouteTree } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { Members } from './members.ts';

/** Stands for the link between a host's network layer and its own applications. */
export const LOOPBACK = -2;

/** The node that a branch point is in. */
export interface Site {
  readonly network: Network;
  readonly node: number;
  readonly clock: Clock;
  readonly outlet: Outlet;
}

/** One node's part in the two-way trees of one multicast address. The sender is the root, and has no uplink. */
export class BranchPoint {
  protected uplink: number;
  protected readonly outlet: Outlet;
  protected readonly groups: (Members | undefined)[] = [];

  constructor(
    protected readonly site: Site,
    tree: RouteTree,
    now: Time,
  ) {
    this.outlet = site.outlet;
    this.uplink = tree.uplink(site.node, now);
  }

  /** Passes on a packet. `back` is the link to where it came from. */
  forward(now: Time, back: number, packet: WirePacket): void {
    if (packet.isSignal) return this.hearSignal(now, back, packet);
    const links = this.groups[packet.group]?.links;
    if (links !== undefined && links.length > 0) this.outlet.offerAll(now, links, back, packet);
    if (back !== this.uplink) this.sendUp(now, packet);
  }

  /** A notice also goes to the branches that have left since the drop. */
  forwardNotice(time: Time, back: number, notice: WirePacket): void {
    const members = this.groups[notice.group];
    if (members === undefined) return;
    if (members.links.length > 0) this.outlet.offerAll(time, members.links, back, notice);
    for (const link of members.leftSince(notice.sentAt)) if (link !== back) this.outlet.offer(time, link, notice);
  }

  /** Only the first join and the last leave go further up. */
  protected changeMembership(now: Time, members: Members, branch: number, signal: WirePacket): void {
    const wasEmpty = members.links.length === 0;
    if (signal.kind === PacketKind.join) members.add(branch);
    else members.remove(branch, now);
    if (wasEmpty !== (members.links.length === 0)) this.sendUp(now, signal);
  }

  /** A leave is heeded after its link's leave latency, unless a join comes first. */
  private hearSignal(now: Time, branch: number, signal: WirePacket): void {
    const { network, clock } = this.site;
    const members = (this.groups[signal.group] ??= new Members());
    const lingers = signal.kind === PacketKind.leave && branch !== LOOPBACK;
    const latency = lingers ? phaseAt(network.links[branch], now).leaveLatency : 0;
    if (latency === 0) return this.changeMembership(now, members, branch, signal);
    if (members.lingering?.get(branch)?.running) return;
    const timer = clock.timer(() => this.changeMembership(now + latency, members, branch, signal));
    (members.lingering ??= new Map()).set(branch, timer);
    timer.start(latency);
  }

  private sendUp(now: Time, packet: WirePacket): void {
    if (this.uplink !== NO_LINK) this.outlet.offer(now, this.uplink, packet);
  }
}
