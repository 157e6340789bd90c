import type { Outlet } from '../../core/actor.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { BranchPoint, type Site } from './branch-point.ts';
import { ForwardingTable } from './forwarding-table.ts';
import { MovingBranchPoint } from './moving-branch-point.ts';

/** Sends each packet on by its addresses, and takes no time to do it. `back` is the link to where a packet came from. */
export class Forwarder {
  private readonly outlet: Outlet;
  private readonly table: ForwardingTable;
  /** By the complement of a multicast address. Each is made by the first packet for it, which is mostly a join. */
  private readonly branchPoints: (BranchPoint | undefined)[] = [];

  constructor(private readonly site: Site) {
    this.outlet = site.outlet;
    this.table = new ForwardingTable(site.network, site.node);
  }

  forward(now: Time, back: number, packet: WirePacket): void {
    if (!packet.isMulticast) return this.outlet.offer(now, this.table.linkFor(now, packet), packet);
    (this.branchPoints[~packet.destination] ?? this.addBranchPoint(now, packet)).forward(now, back, packet);
  }

  forwardNotice(time: Time, back: number, notice: WirePacket): void {
    if (notice.isMulticast) this.branchPoints[~notice.destination]?.forwardNotice(time, back, notice);
    else this.outlet.offer(time, this.table.linkFor(time, notice), notice);
  }

  private addBranchPoint(now: Time, packet: WirePacket): BranchPoint {
    const { site } = this;
    const tree = site.network.routes.from(packet.root);
    const moves = tree.nextChange(site.node, 0) < Infinity;
    const branchPoint = moves ? new MovingBranchPoint(site, tree, now, packet) : new BranchPoint(site, tree, now);
    return (this.branchPoints[~packet.destination] = branchPoint);
  }
}
