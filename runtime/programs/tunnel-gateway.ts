import type { Observation } from '../../core/actor.ts';
import { isOfPrograms } from '../../core/gateway.ts';
import type { FlowSpec, Network, ProgramsSpec } from '../../core/network.ts';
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
import { IdleHost } from '../../protocols/ip/idle-host.ts';
import { readGroupRecords } from '../../protocols/ip/igmp.ts';
import { HIGHEST_GROUP } from '../../services/host/agent.ts';
import type { RunHandle } from '../run-handle.ts';
import { Memberships } from './memberships.ts';
import type { Tunnels } from './tunnels.ts';

/** What the gateway knows of a host with programs. Times are those of `performance.now()`. */
export interface Activity {
  lastSent: number;
  /** When a packet of its own last came out at another host. */
  lastDelivered: number;
  lastJoined: number;
  /** Until then, its refusals of connections are held back, and the client tries again. */
  startingUntil: number;
}

/** Passes packets between the hosts' tunnels and the run. */
export class TunnelGateway {
  /** By node, for the hosts with programs. */
  readonly activity = new Map<number, Activity>();
  /** By sender, then by receiver. */
  private readonly unicast = new Map<number, Map<number, number>>();
  private readonly multicast = new Map<number, number>();
  private readonly memberships: Memberships;
  private readonly idleHosts = new Map<number, IdleHost>();
  private readonly told = new Set<string>();

  constructor(
    private readonly network: Network,
    private readonly run: RunHandle,
    private readonly tunnels: Tunnels,
    private readonly warn: (message: string) => void,
  ) {
    const flows = network.flows.filter(({ session }) => isOfPrograms(network, session));
    for (const flow of flows) this.enter(flow);
    this.memberships = new Memberships(flows.filter(({ multicast }) => multicast));
    for (const node of (network.programs as ProgramsSpec).hosts) {
      this.activity.set(node, { lastSent: 0, lastDelivered: 0, lastJoined: 0, startingUntil: 0 });
    }
    tunnels.listen((node, datagram) => this.take(node, datagram));
  }

  deliver({ time, node, flow, payload }: Extract<Observation, { type: 'output' }>, now: number): void {
    const { sender } = this.network.flows[flow];
    const origin = this.activity.get(sender);
    if (origin) origin.lastDelivered = now;
    if (this.activity.has(node)) return this.tunnels.send(node, payload);
    const host = this.idleHosts.get(node) ?? new IdleHost();
    this.idleHosts.set(node, host);
    // The run is in the middle of a window, and takes no command.
    for (const answer of host.answer(payload, time)) queueMicrotask(() => this.forward(node, sender, answer));
  }

  private enter({ id, multicast, sender, receivers }: FlowSpec): void {
    if (multicast) this.multicast.set(sender, id);
    else this.unicast.set(sender, (this.unicast.get(sender) ?? new Map()).set([...receivers.keys()][0], id));
  }

  private take(node: number, datagram: Uint8Array): void {
    const activity = this.activity.get(node);
    if (activity === undefined) return;
    const destination = read32(datagram, IpField.destination);
    if (!isHostAddress(destination) && !isGroupAddress(destination))
      return this.refuse(node, datagram, Unreachable.unknownNetwork);
    // The clock starts with the first packet, if the last command has not started it.
    if (this.run.paused) this.run.resume();
    if (datagram[IpField.protocol] === IpProtocol.igmp) return this.changeGroups(node, activity, datagram);
    const now = (activity.lastSent = performance.now());
    if (now < activity.startingUntil && this.isEarlyRefusal(activity, datagram)) return;
    if (!isGroupAddress(destination)) return this.forward(node, nodeAt(destination), datagram);
    const group = this.memberships.groupAt(destination);
    this.run.command({ type: 'input', node, flow: this.multicast.get(node) as number, payload: datagram, group });
  }

  /** A host that has accepted a connection is up, and means what it says. */
  private isEarlyRefusal(activity: Activity, datagram: Uint8Array): boolean {
    const flags = tcpFlagsOf(datagram);
    if (flags & TcpFlag.syn && flags & TcpFlag.ack) activity.startingUntil = 0;
    return flags === (TcpFlag.reset | TcpFlag.ack) && tcpSequenceOf(datagram) === 0;
  }

  private forward(node: number, to: number, datagram: Uint8Array): void {
    const flow = this.unicast.get(node)?.get(to);
    if (flow !== undefined) return this.run.command({ type: 'input', node, flow, payload: datagram });
    const { nodes } = this.network;
    if (this.activity.has(node)) this.refuse(node, datagram, Unreachable.host);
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
      const commands = this.memberships.hear(node, record);
      if (commands === undefined) {
        this.warnOnce(
          'groups',
          `the programs are in more than ${HIGHEST_GROUP} groups, and the further ones get nothing`,
        );
      }
      for (const command of commands ?? []) {
        if (command.type === 'join') activity.lastJoined = performance.now();
        this.run.command(command);
      }
    }
  }

  private warnOnce(kind: string, message: string): void {
    if (!this.told.has(kind)) this.warn(message);
    this.told.add(kind);
  }
}
