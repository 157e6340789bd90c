import type { Inbox, NodeActor, NodeContext } from '../../core/actor.ts';
import type { Network, NodeSpec } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { BranchPoint } from './branch-point.ts';

/** Forwards each packet along its flow's tree, and takes no time to do it. */
export class Router implements NodeActor, Inbox {
  readonly inbox = this;
  /** By flow. */
  private readonly branchPoints: BranchPoint[] = [];

  constructor(network: Network, spec: NodeSpec, context: NodeContext) {
    for (const flow of spec.flows)
      this.branchPoints[flow] = new BranchPoint(network, network.flows[flow], spec.id, context);
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    this.branchPoints[packet.flow].forward(now, link, packet);
  }

  hearOfLoss(time: Time, notice: WirePacket): void {
    this.branchPoints[notice.flow].forwardNotice(time, notice);
  }

  record(): Pick<NodeRecord, 'senders' | 'receivers'> {
    return { senders: [], receivers: [] };
  }
}
