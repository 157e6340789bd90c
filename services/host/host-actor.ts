import type { Command, NodeActor, NodeContext } from '../../core/actor.ts';
import type { Clock } from '../../core/clock.ts';
import { fingerprint } from '../../core/fingerprint.ts';
import type { Network, NodeSpec } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { Receiver } from '../receiver/receiver.ts';
import { Sender } from '../sender/sender.ts';

/** A host: a sender or a receiver for each flow that it takes part in. It forwards nothing. */
export class HostActor implements NodeActor {
  private readonly clock: Clock;
  private hash = 0;
  private arrivals = 0;
  /** Most hosts have one flow, and are spared the look-up. */
  private readonly onlyAgent: Sender | Receiver | undefined;
  private readonly agents = new Map<number, Sender | Receiver>();

  constructor(
    network: Network,
    private readonly spec: NodeSpec,
    context: NodeContext,
  ) {
    this.clock = context.clock;
    for (const id of spec.flows) {
      const flow = network.flows[id];
      const Role = flow.sender === spec.id ? Sender : Receiver;
      this.agents.set(id, new Role(network, flow, spec, context));
    }
    this.onlyAgent = spec.flows.length === 1 ? this.agents.get(spec.flows[0]) : undefined;
  }

  receive(link: number, packet: WirePacket): void {
    this.hash = fingerprint(this.hash, this.clock.now, packet);
    if (!packet.isSignal) this.arrivals++;
    (this.onlyAgent ?? this.agents.get(packet.flow))?.receive(link, packet);
  }

  hearOfLoss(_time: Time, notice: WirePacket): void {
    const agent = this.onlyAgent ?? this.agents.get(notice.flow);
    if (agent instanceof Receiver) agent.hearOfLoss(notice);
  }

  obey(command: Command): void {
    if (command.type === 'input') this.agents.get(command.flow)?.input(command.payload);
    else for (const agent of this.agents.values()) agent.recordInDetail();
  }

  record(time: Time): NodeRecord {
    const agents = [...this.agents.values()];
    return {
      node: this.spec.id,
      fingerprint: this.hash,
      arrivals: this.arrivals,
      senders: agents.filter((agent) => agent instanceof Sender).map((sender) => sender.record()),
      receivers: agents.filter((agent) => agent instanceof Receiver).map((receiver) => receiver.record(time)),
    };
  }
}
