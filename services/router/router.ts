import type { Inbox, NodeActor, NodeContext } from '../../core/actor.ts';
import { type Network, type NodeSpec, reverseOf } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { Forwarder } from './forwarder.ts';

/** A node that only forwards. */
export class Router extends Forwarder implements NodeActor, Inbox {
  readonly inbox = this;

  constructor(network: Network, { id }: NodeSpec, { clock, outlet }: NodeContext) {
    super({ network, node: id, clock, outlet });
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    this.forward(now, reverseOf(link), packet);
  }

  hearOfLoss(time: Time, notice: WirePacket, link: number): void {
    this.forwardNotice(time, reverseOf(link), notice);
  }

  record(): Pick<NodeRecord, 'senders' | 'receivers'> {
    return { senders: [], receivers: [] };
  }
}
