import type { NodeContext, Outlet } from '../../core/actor.ts';
import type { Clock, Timer } from '../../core/clock.ts';
import { type FlowSpec, type Network, phaseAt, reverseOf } from '../../core/network.ts';
import { MULTICAST, PacketKind, type WirePacket } from '../../core/packet.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';

export const NO_LINK = -1;

/** The links that have a member of one group downstream. In order, so that copying a packet walks memory in order. */
class Members {
  readonly links: number[] = [];
  /** For the links that have a leave latency: each runs from a leave until the link is removed. */
  lingering: Map<number, Timer> | undefined = undefined;
  /** When each former member left, and the last of those times. */
  private readonly leftAt = new Map<number, Time>();
  private lastLeave: Time = LONG_AGO;

  add(link: number): void {
    const place = this.placeOf(link);
    if (this.links[place] !== link) this.links.splice(place, 0, link);
    this.leftAt.delete(link);
    this.lingering?.get(link)?.stop();
  }

  remove(link: number, now: Time): void {
    const place = this.placeOf(link);
    if (this.links[place] !== link) return;
    this.links.splice(place, 1);
    this.leftAt.set(link, (this.lastLeave = now));
  }

  leftSince(time: Time): number[] {
    return time >= this.lastLeave ? [] : [...this.leftAt].flatMap(([link, left]) => (left > time ? link : []));
  }

  private placeOf(link: number): number {
    let low = 0;
    for (let high = this.links.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.links[middle] < link) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** One node's part in one flow's two-way tree. The sender is the root, and has no uplink. */
export class BranchPoint {
  private readonly root: number;
  private readonly uplink: number;
  private readonly downlinks: ReadonlyMap<number, number> | undefined;
  /** Spares a unicast flow the look-up in `downlinks`. */
  private readonly onlyDownlink: number;
  private readonly outlet: Outlet;
  private readonly clock: Clock;
  private readonly groups: (Members | undefined)[] = [];

  constructor(
    private readonly network: Network,
    flow: FlowSpec,
    node: number,
    { outlet, clock }: NodeContext,
  ) {
    this.outlet = outlet;
    this.clock = clock;
    this.root = flow.sender;
    this.uplink = flow.uplinks.get(node) ?? NO_LINK;
    this.downlinks = flow.downlinks.get(node);
    this.onlyDownlink = this.downlinks?.size === 1 ? [...this.downlinks.values()][0] : NO_LINK;
  }

  /** Passes on a packet that came over link `from`, or from the node itself if that is `NO_LINK`. */
  forward(now: Time, from: number, packet: WirePacket): void {
    const { destination } = packet;
    if (destination !== MULTICAST) return this.outlet.offer(now, this.linkTowards(destination), packet);
    const back = from === NO_LINK ? NO_LINK : reverseOf(from);
    if (packet.isSignal) return this.hearSignal(now, back, packet);

    const links = this.groups[packet.group]?.links;
    if (links !== undefined && links.length > 0) this.outlet.offerAll(now, links, back, packet);
    if (back !== this.uplink) this.sendUp(now, packet);
  }

  /** A notice also goes to the branches that have left since the drop. */
  forwardNotice(time: Time, notice: WirePacket): void {
    const { outlet } = this;
    if (notice.destination !== MULTICAST) return outlet.offer(time, this.linkTowards(notice.destination), notice);
    const members = this.groups[notice.group];
    if (members === undefined) return;
    if (members.links.length > 0) outlet.offerAll(time, members.links, NO_LINK, notice);
    for (const link of members.leftSince(notice.sentAt)) outlet.offer(time, link, notice);
  }

  private linkTowards(host: number): number {
    if (host === this.root) return this.uplink;
    return this.onlyDownlink === NO_LINK ? (this.downlinks?.get(host) ?? NO_LINK) : this.onlyDownlink;
  }

  /** A leave is heeded after its link's leave latency, unless a join comes first. */
  private hearSignal(now: Time, branch: number, signal: WirePacket): void {
    const members = (this.groups[signal.group] ??= new Members());
    const latency = signal.kind === PacketKind.leave ? phaseAt(this.network.links[branch], now).leaveLatency : 0;
    if (latency === 0) return this.changeMembership(now, members, branch, signal);
    const timer = this.clock.timer(() => this.changeMembership(now + latency, members, branch, signal));
    (members.lingering ??= new Map()).set(branch, timer);
    timer.start(latency);
  }

  /** Only the first join and the last leave go further up. */
  private changeMembership(now: Time, members: Members, branch: number, signal: WirePacket): void {
    const wasEmpty = members.links.length === 0;
    if (signal.kind === PacketKind.join) members.add(branch);
    else members.remove(branch, now);
    if (wasEmpty !== (members.links.length === 0)) this.sendUp(now, signal);
  }

  private sendUp(now: Time, packet: WirePacket): void {
    if (this.uplink !== NO_LINK) this.outlet.offer(now, this.uplink, packet);
  }
}
