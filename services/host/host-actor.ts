import type { Command, Inbox, NodeActor, NodeContext } from '../../core/actor.ts';
import { isOfPrograms } from '../../core/gateway.ts';
import type { Network, NodeSpec } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import type { Audiences } from '../receiver/audience.ts';
import { Receiver } from '../receiver/receiver.ts';
import { Sender } from '../sender/sender.ts';
import { ProgramReceiver, ProgramSender } from './program-agents.ts';

/** A host: a sender or a receiver for each flow that it takes part in. It forwards nothing. */
export class HostActor implements NodeActor, Inbox {
  /** Most hosts have one flow, whose agent takes their packets itself. */
  readonly inbox: Inbox;
  private readonly agents = new Map<number, Sender | Receiver>();

  constructor(network: Network, spec: NodeSpec, context: NodeContext, audiences: Audiences) {
    for (const id of spec.flows) {
      const flow = network.flows[id];
      const ofPrograms = isOfPrograms(network, flow.session);
      this.agents.set(
        id,
        flow.sender === spec.id
          ? new (ofPrograms ? ProgramSender : Sender)(network, flow, spec, context)
          : new (ofPrograms ? ProgramReceiver : Receiver)(
              network,
              flow,
              spec,
              context,
              audiences.of(flow, network.warmup),
            ),
      );
    }
    this.inbox = (spec.flows.length === 1 && this.agents.get(spec.flows[0])) || this;
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    this.agents.get(packet.flow)?.receive(now, link, packet);
  }

  hearOfLoss(time: Time, notice: WirePacket): void {
    this.agents.get(notice.flow)?.hearOfLoss(time, notice);
  }

  obey(command: Command): void {
    if (command.type === 'watch') return this.agents.forEach((agent) => agent.recordInDetail());
    const agent = this.agents.get(command.flow);
    if (command.type === 'input') agent?.input(command.payload, command.group);
    else if (agent instanceof Receiver) agent[command.type](command.group);
  }

  record(time: Time): Pick<NodeRecord, 'senders' | 'receivers'> {
    const agents = [...this.agents.values()];
    return {
      senders: agents.filter((agent) => agent instanceof Sender).map((sender) => sender.record(time)),
      receivers: agents.filter((agent) => agent instanceof Receiver).map((receiver) => receiver.record(time)),
    };
  }
}
