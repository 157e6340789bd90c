import { InputError } from '../../core/errors.ts';
import { type Network, reverseOf } from '../../core/network.ts';
import { depthFirst, type Placement } from './placement.ts';

export const ROLES = ['sender', 'receiver', 'router', 'linkshaper'] as const;
export type Role = (typeof ROLES)[number];

/** How many workers share each role's actors. */
export type Shards = Readonly<Record<Role, number>>;

/** A region hosts all four kinds of actor for a part of the network. */
export const WORKER_ROLES = [...ROLES, 'region'] as const;
export type WorkerRole = (typeof WORKER_ROLES)[number];

/** The workers of a run over NATS. */
export type WorkerCounts = Shards | { readonly region: number };

export const MAX_WORKERS = 1024;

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

export function parseWorkers(text: string): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_WORKERS) return Number(text);
  const message = `"${text}" is not a count of workers; write a whole number from 1 to ${MAX_WORKERS}`;
  throw new InputError([{ source: '--workers', message }]);
}

/** The roles that have workers, each with its count. */
export function countsOf(workerCounts: WorkerCounts): [WorkerRole, number][] {
  return 'region' in workerCounts ? [['region', workerCounts.region]] : ROLES.map((role) => [role, workerCounts[role]]);
}

export function formatShards(workerCounts: WorkerCounts): string {
  return countsOf(workerCounts)
    .map(([role, count]) => `${role}=${count}`)
    .join(',');
}

export function countWorkers(workerCounts: WorkerCounts): number {
  return countsOf(workerCounts).reduce((sum, [, count]) => sum + count, 0);
}

/** By worker. */
export function workersOf(workerCounts: WorkerCounts): { role: WorkerRole; shard: number }[] {
  return countsOf(workerCounts).flatMap(([role, count]) =>
    Array.from({ length: count }, (_, shard) => ({ role, shard })),
  );
}

/** With this many shards, each worker has one node, one two-way link or one cell. */
export function countActors(network: Network): Shards {
  const wired = network.links.filter(({ cell }) => cell === undefined).length / 2;
  const counts = { sender: 0, receiver: 0, router: 0, linkshaper: wired + network.cells.length };
  for (const { role } of network.nodes) counts[role]++;
  return counts;
}

/** Cuts each role's actors into equal runs in depth-first order, so that each worker has few neighbours. */
export function placeByRole(network: Network, shards: Shards): Placement {
  const counts = countActors(network);
  const seats = workersOf(shards).map(({ role }) => role);
  const placed = { sender: 0, receiver: 0, router: 0, linkshaper: 0 };
  const firstOf = Object.fromEntries(ROLES.map((role) => [role, seats.indexOf(role)]));
  const nextWorker = (role: Role): number => firstOf[role] + Math.floor((placed[role]++ * shards[role]) / counts[role]);
  const nodes = new Int32Array(network.nodes.length).fill(-1);
  const links = new Int32Array(network.links.length);
  const cells: number[] = [];
  const linksFrom = network.nodes.map((): number[] => []);
  for (const { id, from } of network.links) linksFrom[from].push(id);

  for (const node of depthFirst(network)) {
    nodes[node] = nextWorker(network.nodes[node].role);
    for (const link of linksFrom[node]) {
      const { to, cell } = network.links[link];
      if (nodes[to] < 0) continue;
      const worker = cell === undefined ? nextWorker('linkshaper') : (cells[cell] ??= nextWorker('linkshaper'));
      links[link] = links[reverseOf(link)] = worker;
    }
  }
  return { workers: seats.length, nodes, links };
}
