import type { Command, Inbox, NodeActor, NodeContext } from '../../core/actor.ts';
import { isOfPrograms } from '../../core/gateway.ts';
import { type Network, type NodeSpec, reverseOf } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import type { Audiences } from '../receiver/audience.ts';
import { Receiver } from '../receiver/receiver.ts';
import { networkLayerOf } from '../router/network-layer.ts';
import { Sender } from '../sender/sender.ts';
import { Interfaces } from './interfaces/interfaces.ts';
import { ProgramReceiver, ProgramSender } from './program-agents.ts';

/** A host: a sender or a receiver for each flow that it takes part in. It forwards nothing. */
export class HostActor implements NodeActor, Inbox {
  /** Most hosts have one flow, whose agent takes their packets itself. */
  readonly inbox: Inbox;
  private readonly agents = new Map<number, Sender | Receiver>();
  private readonly interfaces: Interfaces | undefined;

  constructor(network: Network, spec: NodeSpec, given: NodeContext, audiences: Audiences) {
    const sendsUnicast = spec.flows.some((id) => !network.flows[id].multicast && network.flows[id].sender === spec.id);
    this.interfaces = sendsUnicast ? new Interfaces(network, given.clock, given.outlet) : undefined;
    const { clock, inspected, observe } = given;
    const outlet = this.interfaces ?? given.outlet;
    const context = { clock, outlet, inspected, observe, ip: networkLayerOf(network, spec, clock, outlet) };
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
    const hearsOfRoom = sendsUnicast && network.cells.length > 0;
    this.inbox = context.ip.deliverTo(
      (spec.flows.length === 1 && !hearsOfRoom && this.agents.get(spec.flows[0])) || this,
    );
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    if (packet.kind === PacketKind.room) return this.interfaces?.hearOfRoom(reverseOf(link));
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
