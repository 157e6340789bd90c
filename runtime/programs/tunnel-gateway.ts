import type { FlowSpec, Network } from '../../core/network.ts';
import {
  IpField,
  IpProtocol,
  isGroupAddress,
  isHostAddress,
  nodeAt,
  read32,
  TcpFlag,
  tcpFlagsOf,
  tcpSequenceOf,
} from '../../protocols/ip/datagram.ts';
import { refusal, Unreachable } from '../../protocols/ip/icmp.ts';
import { readGroupRecords } from '../../protocols/ip/igmp.ts';
import { ip } from '../../protocols/ip/ip.ts';
import { HIGHEST_GROUP } from '../../services/host/port.ts';
import type { ExternalPorts } from '../gateway/external-ports.ts';
import { Memberships } from './memberships.ts';
import type { Tunnels } from './tunnels.ts';

/** What the gateway knows of a host with programs. Times are those of `performance.now()`. */
export interface Activity {
  /** Those that it has sent on. */
  readonly flows: Set<number>;
  lastSent: number;
  /** When a packet of its own last came out at another host. */
  lastDelivered: number;
  lastJoined: number;
  /** Until then, its refusals of connections are held back, and the client tries again. */
  startingUntil: number;
}

interface GatewayEvents {
  /** The clock starts with the first packet, if the last command has not started it. */
  startClock(): void;
  warn(message: string): void;
}

/** Finds, by its address, the port for each datagram that comes out of a tunnel, and writes what arrives back into one. */
export class TunnelGateway {
  /** By node, for the hosts with programs. */
  readonly activity = new Map<number, Activity>();
  /** By sender, then by receiver. */
  private readonly unicast = new Map<number, Map<number, number>>();
  private readonly multicast = new Map<number, number>();
  private readonly memberships: Memberships;
  private readonly told = new Set<string>();

  /** `hosts` are those with programs. */
  constructor(
    private readonly network: Network,
    hosts: readonly number[],
    private readonly ports: ExternalPorts,
    private readonly tunnels: Tunnels,
    private readonly events: GatewayEvents,
  ) {
    for (const node of hosts)
      this.activity.set(node, { flows: new Set(), lastSent: 0, lastDelivered: 0, lastJoined: 0, startingUntil: 0 });
    const flows = network.flows.filter(({ session }) => network.sessions[session].protocol === ip);
    for (const flow of flows) this.connect(flow);
    this.memberships = new Memberships(flows.filter(({ multicast }) => multicast));
    tunnels.listen((node, datagram) => this.take(node, datagram));
  }

  private connect({ id: flow, multicast, sender, receivers }: FlowSpec): void {
    if (multicast) this.multicast.set(sender, flow);
    const origin = this.activity.get(sender);
    for (const node of receivers.keys()) {
      if (!multicast) this.unicast.set(sender, (this.unicast.get(sender) ?? new Map()).set(node, flow));
      const hasTunnel = this.activity.has(node);
      this.ports.listen({ node, flow }, (datagram) => {
        if (origin) origin.lastDelivered = performance.now();
        if (hasTunnel) this.tunnels.send(node, datagram);
      });
    }
  }

  private take(node: number, datagram: Uint8Array): void {
    const activity = this.activity.get(node);
    if (activity === undefined) return;
    const destination = read32(datagram, IpField.destination);
    if (!isHostAddress(destination) && !isGroupAddress(destination))
      return this.refuse(node, datagram, Unreachable.unknownNetwork);
    this.events.startClock();
    if (datagram[IpField.protocol] === IpProtocol.igmp) return this.changeGroups(node, activity, datagram);
    const now = (activity.lastSent = performance.now());
    if (now < activity.startingUntil && this.isEarlyRefusal(activity, datagram)) return;
    const isToGroup = isGroupAddress(destination);
    const flow = isToGroup ? this.multicast.get(node) : this.unicast.get(node)?.get(nodeAt(destination));
    if (flow === undefined) return this.refuseUnreachable(node, nodeAt(destination), datagram);
    activity.flows.add(flow);
    const group = isToGroup ? this.memberships.groupAt(destination) : 0;
    this.ports.call({ node, flow }, { type: 'send', group, payload: datagram });
  }

  /** A host that has accepted a connection is up, and means what it says. */
  private isEarlyRefusal(activity: Activity, datagram: Uint8Array): boolean {
    const flags = tcpFlagsOf(datagram);
    if (flags & TcpFlag.syn && flags & TcpFlag.ack) activity.startingUntil = 0;
    return flags === (TcpFlag.reset | TcpFlag.ack) && tcpSequenceOf(datagram) === 0;
  }

  private refuseUnreachable(node: number, to: number, datagram: Uint8Array): void {
    const { nodes } = this.network;
    this.refuse(node, datagram, Unreachable.host);
    if (nodes[to] === undefined || nodes[to].role === 'router' || this.activity.has(to)) return;
    const advice = `if links join them, give it a command, such as --on '${nodes[to].name}=true'`;
    this.warnOnce('route', `"${nodes[node].name}" has no route to "${nodes[to].name}"; ${advice}`);
  }

  private refuse(node: number, datagram: Uint8Array, code: number): void {
    const error = refusal(datagram, code);
    if (error) this.tunnels.send(node, error);
  }

  private changeGroups(node: number, activity: Activity, datagram: Uint8Array): void {
    for (const record of readGroupRecords(datagram)) {
      const changes = this.memberships.hear(node, record);
      if (changes === undefined) {
        this.warnOnce(
          'groups',
          `the programs are in more than ${HIGHEST_GROUP} groups, and the further ones get nothing`,
        );
      }
      for (const { flow, ...call } of changes ?? []) {
        if (call.type === 'join') activity.lastJoined = performance.now();
        this.ports.call({ node, flow }, call);
      }
    }
  }

  private warnOnce(kind: string, message: string): void {
    if (!this.told.has(kind)) this.events.warn(message);
    this.told.add(kind);
  }
}
