import { causeOf, lossNotice } from '../../core/loss-notice.ts';
import { addLosses, countLosses, NO_LOSSES } from '../../core/loss-tally.ts';
import { phaseAt, reverseOf, type RouteTree } from '../../core/network.ts';
import { makeSignal, PacketKind, REROUTED, type WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { BranchPoint, LOOPBACK, type Site } from './branch-point.ts';
import type { Members } from './members.ts';
import { PassedPackets } from './passed-packets.ts';

/**
 * A branch point whose way to the sender changes during the run. As a PIM router does, it then leaves its
 * groups on the old link and joins them on the new, and it takes data only from the link that leads to the sender.
 */
export class MovingBranchPoint extends BranchPoint {
  private movedAt: Time = 0;
  private nextMove: Time = Infinity;
  /** A packet that an outage stops from then on may still come by the next move's path, which is longer. */
  private inDoubtFrom: Time = Infinity;
  /** By group. */
  private readonly passed: (PassedPackets | undefined)[] = [];

  /** `sample` is any packet for its address. */
  constructor(
    site: Site,
    private readonly tree: RouteTree,
    now: Time,
    private readonly sample: WirePacket,
  ) {
    super(site, tree, now);
    this.awaitMove(now);
  }

  override forward(now: Time, back: number, packet: WirePacket): void {
    if (packet.kind === PacketKind.data) {
      if (back === this.uplink) this.forwardData(now, packet);
    } else if (packet.isSignal || this.takesControl(now, back, packet)) super.forward(now, back, packet);
  }

  override forwardNotice(time: Time, back: number, notice: WirePacket): void {
    const passed = this.passed[notice.group];
    if (back !== this.uplink || passed?.has(notice.sequence)) return;
    const isOfOutage = causeOf(notice) === 'down';
    if (isOfOutage && time >= this.inDoubtFrom) return passed?.expectMove(this.nextMove);
    if (isOfOutage && passed?.isOverdue(time)) this.passThrough(time, passed, notice);
    else passed?.addNotice(notice.sequence);
    super.forwardNotice(time, back, notice);
  }

  protected override changeMembership(now: Time, members: Members, branch: number, signal: WirePacket): void {
    // It was sent before this node and its neighbour changed places in the tree.
    if (branch === this.uplink) return;
    if (members.links.length === 0 && signal.kind === PacketKind.join) this.passed[signal.group] = new PassedPackets();
    super.changeMembership(now, members, branch, signal);
  }

  private forwardData(now: Time, packet: WirePacket): void {
    const passed = this.passed[packet.group];
    if (passed === undefined || passed.has(packet.sequence)) return;
    const missed = passed.missedBefore(packet.sequence) - countLosses(packet.lostBefore);
    this.passThrough(now, passed, packet);
    const lostBefore = missed > 0 && addLosses(packet.lostBefore, { ...NO_LOSSES, down: missed });
    super.forward(now, this.uplink, lostBefore ? Object.assign(packet.copy(), { lostBefore }) : packet);
  }

  /** No link dropped the packets that the move has cost, so their notices start here. */
  private passThrough(now: Time, passed: PassedPackets, packet: WirePacket): void {
    passed.passThrough(packet.sequence, packet.sentAt, (sequence) => {
      super.forwardNotice(now, this.uplink, Object.assign(lossNotice(packet, now, 'down'), { sequence }));
    });
  }

  /** A control packet goes both up and down. One from before the move, or from a former parent, may be a second copy. */
  private takesControl(now: Time, back: number, { sentAt }: WirePacket): boolean {
    if (sentAt < this.movedAt) return false;
    if (back === this.uplink || back === LOOPBACK) return true;
    return this.tree.uplink(this.site.network.links[back].to, now) === reverseOf(back);
  }

  private awaitMove(now: Time): void {
    const { network, clock, node } = this.site;
    const at = (this.nextMove = this.tree.nextChange(node, now));
    this.inDoubtFrom = Infinity;
    if (at >= network.duration) return;
    this.inDoubtFrom = at - this.delayOf(this.tree.pathAt(node, at).links, at);
    clock.timer(() => this.move(at)).start(at - clock.now);
  }

  private delayOf(links: readonly number[], time: Time): Time {
    return links.reduce((sum, link) => sum + phaseAt(this.site.network.links[link], time).delay, 0);
  }

  private move(now: Time): void {
    const { tree, site } = this;
    const old = this.uplink;
    this.uplink = tree.uplink(site.node, now);
    this.movedAt = now;
    const isDead = !phaseAt(site.network.links[old], now).up;
    const joinTime = this.delayOf(tree.pathAt(site.node, now).links.map(reverseOf), now);
    for (const [group, members] of this.groups.entries()) {
      if (members === undefined) continue;
      // Without members, its last leave may still be waiting at the dead link.
      if (members.links.length > 0 || isDead) this.signal(now, old, PacketKind.leave, group);
      if (members.links.length === 0) continue;
      members.remove(this.uplink, now);
      if (members.links.length > 0) this.signal(now, this.uplink, PacketKind.join, group);
      this.passed[group]?.noteMove(now + joinTime);
    }
    this.awaitMove(now);
  }

  private signal(now: Time, link: number, kind: PacketKind, group: number): void {
    const { flow, root, destination } = this.sample;
    const signal = makeSignal(kind, { id: flow, sender: root, address: destination }, this.site.node, group, now);
    signal.flags = REROUTED;
    this.outlet.offer(now, link, signal);
  }
}
