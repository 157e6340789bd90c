import { InputError, type Problem } from '../../core/errors.ts';
import { type FlowSpec, type Network, NO_LINK, type NodeSpec, type SessionSpec } from '../../core/network.ts';
import { MTU } from '../../protocols/ip/datagram.ts';
import { IdleHost } from '../../protocols/ip/idle-host.ts';
import { ip } from '../../protocols/ip/ip.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import { suggest } from '../suggest.ts';
import { addressOf } from './flow-table.ts';
import { openEndedInterval } from './plan-recording.ts';

/** Of hosts with programs and hosts without. Past it, the latter get no routes. */
const MOST_IDLE_PAIRS = 2000;

/** The host, or the group's members, that `--on` names. */
export function hostsNamed(nodes: readonly NodeSpec[], wanted: string): number[] {
  const name = wanted.normalize('NFC');
  const found = nodes.filter((node) => node.name === name || node.group === name);
  if (found.length > 0 && found[0].role !== 'router') return found.map(({ id }) => id);
  const hosts = nodes.filter(({ role }) => role !== 'router');
  const names = [...new Set([...hosts.map(({ group }) => group), ...hosts.map((host) => host.name)])];
  const message =
    found.length > 0
      ? `"${name}" is a router, and only hosts run programs; link a host to it, and name that`
      : `the scenario has no host "${name}"; ${suggest(name, names)}`;
  throw new InputError([{ source: '--on', message }]);
}

/**
 * Opens a flow for all that programs on the named hosts could send: from each to every other host and back, and from
 * each to the groups of the others. The network then lasts for as long as a run can.
 */
export function addPrograms(
  network: Network,
  names: readonly string[],
  { record }: Declaration,
): { network: Network; warnings: Problem[] } {
  const hosts = [...new Set(names.flatMap((name) => hostsNamed(network.nodes, name)))];
  if (hosts.length > LIMITS.programHosts) {
    const advice = "name fewer, and let the scenario's sessions stand in for the rest";
    const message = `${hosts.length} hosts pass the limit of ${LIMITS.programHosts} with programs; ${advice}`;
    throw new InputError([{ source: '--on', message }]);
  }
  const others = network.nodes.flatMap(({ id, role }) => (role === 'router' || hosts.includes(id) ? [] : id));
  const idle = others.length * hosts.length <= MOST_IDLE_PAIRS ? others : [];
  const firstSession = network.sessions.length;
  const flows = [...network.flows];
  const warnings: Problem[] = [];

  for (const sender of [...hosts, ...idle]) {
    const tree = network.routes.from(sender);
    const reached = (ids: readonly number[]): number[] => ids.filter((id) => tree.uplink(id, 0) !== NO_LINK);
    const open = (multicast: boolean, ids: readonly number[]): void => {
      const receivers = new Map(ids.map((id) => [id, 0]));
      const flow = { session: firstSession + Number(multicast), multicast, sender, receivers };
      flows.push({
        id: flows.length,
        ...flow,
        start: 0,
        senderLag: 0,
        stop: LIMITS.duration,
        address: addressOf(flows.length, flow),
      });
    };
    const peers = reached(hosts);
    for (const peer of peers) open(false, [peer]);
    if (!hosts.includes(sender)) continue;
    for (const peer of reached(idle)) open(false, [peer]);
    open(true, peers);
    const stranger = hosts.find((id) => id !== sender && !peers.includes(id));
    if (stranger !== undefined && warnings.length === 0) warnings.push(unreachable(network, sender, stranger));
  }

  return {
    network: {
      ...network,
      duration: LIMITS.duration,
      openEnded: true,
      nodes: withFlows(network.nodes, flows.slice(network.flows.length)),
      sessions: [...network.sessions, ...sessionsFor(network, new Set(hosts))],
      flows,
      recording: {
        ...network.recording,
        detailed: new Set([...network.recording.detailed, ...hosts, ...idle]),
        interval: record?.interval ?? openEndedInterval(network),
      },
    },
    warnings,
  };
}

function unreachable({ nodes }: Network, from: number, to: number): Problem {
  const advice = 'add links that join them through routers, since hosts do not forward';
  return { source: '--on', message: `"${nodes[to].name}" cannot be reached from "${nodes[from].name}"; ${advice}` };
}

function sessionsFor({ sessions }: Network, hosts: ReadonlySet<number>): SessionSpec[] {
  const unused = (name: string): string =>
    sessions.some((session) => session.name === name) ? unused(`${name}+`) : name;
  return ['programs', 'programs-multicast'].map((name, index) => ({
    id: sessions.length + index,
    name: unused(name),
    protocol: ip,
    params: { packetSize: MTU },
    onDemand: true,
    applicationFor: (node) => (hosts.has(node) ? undefined : new IdleHost()),
  }));
}

function withFlows(nodes: readonly NodeSpec[], flows: readonly FlowSpec[]): NodeSpec[] {
  const lists = nodes.map((node) => [...node.flows]);
  for (const { id, sender, receivers } of flows) for (const node of [sender, ...receivers.keys()]) lists[node].push(id);
  return nodes.map((node) => ({ ...node, flows: lists[node.id] }));
}
