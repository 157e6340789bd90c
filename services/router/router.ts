import type { NodeActor, NodeContext } from '../../core/actor.ts';
import type { Clock } from '../../core/clock.ts';
import { fingerprint } from '../../core/fingerprint.ts';
import type { Network, NodeSpec } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { BranchPoint } from './branch-point.ts';

/** Forwards each packet along its flow's tree, and takes no time to do it. */
export class Router implements NodeActor {
  private readonly clock: Clock;
  private hash = 0;
  private arrivals = 0;
  /** By flow. */
  private readonly branchPoints: BranchPoint[] = [];

  constructor(
    network: Network,
    private readonly spec: NodeSpec,
    context: NodeContext,
  ) {
    this.clock = context.clock;
    for (const flow of spec.flows) this.branchPoints[flow] = new BranchPoint(network.flows[flow], spec.id, context);
  }

  receive(link: number, packet: WirePacket): void {
    this.hash = fingerprint(this.hash, this.clock.now, packet);
    if (!packet.isSignal) this.arrivals++;
    this.branchPoints[packet.flow].forward(link, packet);
  }

  hearOfLoss(time: Time, notice: WirePacket): void {
    this.branchPoints[notice.flow].forwardNotice(time, notice);
  }

  record(): NodeRecord {
    return { node: this.spec.id, fingerprint: this.hash, arrivals: this.arrivals, senders: [], receivers: [] };
  }
}
