import type { Command, Inbox, NodeActor, NodeContext } from '../../core/actor.ts';
import { PROTOCOL_APPLICATION } from '../../core/application.ts';
import {
  type Application,
  type FlowSpec,
  type Network,
  type NodeSpec,
  reverseOf,
  type SessionSpec,
} from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { NodeRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import type { Audiences } from '../receiver/audience.ts';
import { Receiver } from '../receiver/receiver.ts';
import { type HostContext, networkLayerOf } from '../router/network-layer.ts';
import { Sender } from '../sender/sender.ts';
import { Interfaces } from './interfaces/interfaces.ts';
import { OnDemandReceiver, OnDemandSender } from './on-demand-ports.ts';

/** A host has a port for each of its flows, and an application for each of its sessions. It forwards nothing. */
export class HostActor implements NodeActor, Inbox {
  /** Most hosts have one flow, whose port takes their packets itself. */
  readonly inbox: Inbox;
  /** By flow, whose id serves as the port's number on every host. */
  private readonly ports = new Map<number, Sender | Receiver>();
  private readonly interfaces: Interfaces | undefined;

  constructor(network: Network, spec: NodeSpec, given: NodeContext, audiences: Audiences) {
    const sendsUnicast = spec.flows.some((id) => !network.flows[id].multicast && network.flows[id].sender === spec.id);
    const isWatched =
      sendsUnicast && !spec.flows.every((id) => neverHoldsBack(network.sessions[network.flows[id].session]));
    this.interfaces = isWatched ? new Interfaces(network, given.clock, given.outlet) : undefined;
    const { clock, inspected, observe } = given;
    const outlet = this.interfaces ?? given.outlet;
    const context = { clock, outlet, inspected, observe, ip: networkLayerOf(network, spec, clock, outlet) };
    const applications = new Map<number, Application>();
    for (const id of spec.flows) {
      const flow = network.flows[id];
      const session = network.sessions[flow.session];
      const application = applications.get(session.id) ?? session.applicationFor?.(spec.id) ?? PROTOCOL_APPLICATION;
      applications.set(session.id, application);
      const port = openPort(network, flow, spec, context, audiences);
      port.bind(application);
      this.ports.set(id, port);
    }
    const hearsOfRoom = isWatched && network.cells.length > 0;
    this.inbox = context.ip.deliverTo(
      (spec.flows.length === 1 && !hearsOfRoom && this.ports.get(spec.flows[0])) || this,
    );
  }

  receive(now: Time, link: number, packet: WirePacket): void {
    if (packet.kind === PacketKind.room) return this.interfaces?.hearOfRoom(reverseOf(link));
    this.ports.get(packet.flow)?.receive(now, link, packet);
  }

  hearOfLoss(time: Time, notice: WirePacket): void {
    this.ports.get(notice.flow)?.hearOfLoss(time, notice);
  }

  obey(command: Command): void {
    if (command.type === 'watch') return this.ports.forEach((port) => port.recordInDetail());
    this.ports.get(command.flow)?.call(command);
  }

  record(time: Time): Pick<NodeRecord, 'senders' | 'receivers'> {
    const ports = [...this.ports.values()];
    return {
      senders: ports.filter((port) => port instanceof Sender).map((sender) => sender.record(time)),
      receivers: ports.filter((port) => port instanceof Receiver).map((receiver) => receiver.record(time)),
    };
  }
}

function neverHoldsBack({ params }: SessionSpec): boolean {
  return (params as { smallQueues?: unknown } | undefined)?.smallQueues === false;
}

function openPort(
  network: Network,
  flow: FlowSpec,
  node: NodeSpec,
  context: HostContext,
  audiences: Audiences,
): Sender | Receiver {
  const { onDemand } = network.sessions[flow.session];
  if (flow.sender === node.id) return new (onDemand ? OnDemandSender : Sender)(network, flow, node, context);
  const audience = audiences.of(flow, network);
  return new (onDemand ? OnDemandReceiver : Receiver)(network, flow, node, context, audience);
}
