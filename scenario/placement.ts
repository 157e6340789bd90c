import { InputError } from '../core/errors.ts';
import { type Network, reverseOf } from '../core/network.ts';

export const ROLES = ['sender', 'receiver', 'router', 'linkshaper'] as const;
export type Role = (typeof ROLES)[number];

/** How many workers share each role's actors. */
export type Shards = Readonly<Record<Role, number>>;

export const MAX_WORKERS = 1024;

/** The shard, within its role, of each node and of each link. */
interface Placement {
  readonly nodes: Int32Array;
  readonly links: Int32Array;
}

export function isRole(name: string): name is Role {
  return (ROLES as readonly string[]).includes(name);
}

/** Reads `router=2,receiver=4`. A role that is left out has one shard. */
export function parseShards(text = ''): Shards {
  const refuse = (message: string): InputError => new InputError([{ source: '--shards', message }]);
  const given: Partial<Record<Role, number>> = {};
  for (const part of text.split(',').filter((item) => item.trim() !== '')) {
    const [, name, count] = /^\s*([^=\s]+)\s*=\s*(\d+)\s*$/.exec(part) ?? [];
    if (name === undefined) throw refuse(`cannot read "${part}"; write counts by role, as in router=2,receiver=4`);
    const role = name.toLowerCase();
    if (!isRole(role)) throw refuse(`there is no role "${name}"; use ${ROLES.join(', ')}`);
    if (role in given) throw refuse(`${role} is given twice`);
    if (Number(count) < 1) throw refuse(`every role needs at least one shard; write ${role}=1`);
    given[role] = Number(count);
  }
  const shards = { sender: 1, receiver: 1, router: 1, linkshaper: 1, ...given };
  const total = countWorkers(shards);
  if (total > MAX_WORKERS) throw refuse(`that makes ${total} workers, and a run takes at most ${MAX_WORKERS}`);
  return shards;
}

export function formatShards(shards: Shards): string {
  return ROLES.map((role) => `${role}=${shards[role]}`).join(',');
}

export function countWorkers(shards: Shards): number {
  return ROLES.reduce((sum, role) => sum + shards[role], 0);
}

/** With this many shards, each worker has one node or one two-way link. */
export function countActors(network: Network): Shards {
  const counts = { sender: 0, receiver: 0, router: 0, linkshaper: network.links.length / 2 };
  for (const { role } of network.nodes) counts[role]++;
  return counts;
}

/**
 * Cuts each role's actors into equal runs in depth-first order. A subtree is contiguous in that
 * order, so it falls on few shards and each worker has few neighbours.
 */
export function place(network: Network, shards: Shards): Placement {
  const counts = countActors(network);
  const placed = { sender: 0, receiver: 0, router: 0, linkshaper: 0 };
  const nextShard = (role: Role): number => Math.floor((placed[role]++ * shards[role]) / counts[role]);
  const nodes = new Int32Array(network.nodes.length).fill(-1);
  const links = new Int32Array(network.links.length);
  const linksFrom = network.nodes.map((): number[] => []);
  for (const { id, from } of network.links) linksFrom[from].push(id);

  const stack = [...network.flows.map((flow) => flow.sender), ...network.nodes.keys()].reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (nodes[node] >= 0) continue;
    nodes[node] = nextShard(network.nodes[node].role);
    for (const link of linksFrom[node].reverse()) {
      const { to } = network.links[link];
      if (nodes[to] < 0) stack.push(to);
      else links[link] = links[reverseOf(link)] = nextShard('linkshaper');
    }
  }
  return { nodes, links };
}
