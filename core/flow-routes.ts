// Where a flow's packets go, for those who plan and measure. Routers know nothing of flows.
import { type FlowSpec, type Network, NO_LINK, type Path, reverseOf, type RouteTree, type Visit } from './network.ts';
import type { Time } from './time.ts';

type Routed = Pick<Network, 'routes' | 'links'>;
type Ends = Pick<FlowSpec, 'sender' | 'receivers'>;
type Span = Ends & Pick<FlowSpec, 'start' | 'stop'>;

export const ALWAYS: readonly Visit[] = [[0, Infinity]];

/** From a tree's root to a node, in order. The first starts at 0, and the last ends at or after `until`. */
export function pathsIn(tree: RouteTree, node: number, until: Time): Path[] {
  const paths: Path[] = [];
  let start = 0;
  do {
    const { end, links } = tree.pathAt(node, start);
    paths.push({ start, end, links });
    start = end;
  } while (start < until);
  return paths;
}

/** A receiver's paths, from time 0 until its flow stops. */
export function pathsTo({ routes }: Routed, flow: FlowSpec, receiver: number): Path[] {
  return pathsIn(routes.from(flow.sender), receiver, flow.stop);
}

/** The links of the paths to some nodes, each once and after those above it, and when they next change. */
function branchesAt({ links }: Routed, tree: RouteTree, ends: Iterable<number>, time: Time): Omit<Path, 'start'> {
  const reached = new Set<number>();
  const found: number[] = [];
  const fresh: number[] = [];
  let end = Infinity;
  for (const last of ends) {
    for (let node = last; !reached.has(node);) {
      const uplink = tree.uplink(node, time);
      if (uplink === NO_LINK) break;
      reached.add(node);
      fresh.push(reverseOf(uplink));
      end = Math.min(end, tree.nextChange(node, time));
      node = links[uplink].to;
    }
    while (fresh.length > 0) found.push(fresh.pop() as number);
  }
  return { end, links: found };
}

/** The links to all of a flow's receivers at one time, each after those above it. */
export function treeAt(network: Routed, flow: Ends, time: Time): readonly number[] {
  return branchesAt(network, network.routes.from(flow.sender), flow.receivers.keys(), time).links;
}

/**
 * By link: when it is in a flow's tree. Each comes after one that leads to it. The tree at the flow's start stands for
 * all time before that, and the last for all after. So a link that never leaves it has `ALWAYS`.
 */
export function timesInTree(network: Routed, flow: Span): Map<number, readonly Visit[]> {
  const { routes, links } = network;
  const tree = routes.from(flow.sender);
  // Most of a large tree is hosts' only links, which no route can leave.
  const ends = new Set<number>();
  const leaves: number[] = [];
  for (const receiver of flow.receivers.keys()) {
    const exits = routes.linksFrom(receiver);
    ends.add(exits.length === 1 ? links[exits[0]].to : receiver);
    if (exits.length === 1) leaves.push(reverseOf(exits[0]));
  }
  const times = new Map<number, readonly Visit[]>();
  for (let start = 0, end = 0; start < Infinity; start = end) {
    const branches = branchesAt(network, tree, ends, Math.max(start, flow.start));
    end = branches.end < flow.stop ? branches.end : Infinity;
    for (const link of branches.links) {
      const spans = (times.get(link) ?? []) as Visit[];
      const from = spans.at(-1)?.[1] === start ? (spans.pop() as Visit)[0] : start;
      spans.push([from, end]);
      times.set(link, from === 0 && end === Infinity ? ALWAYS : spans);
    }
  }
  for (const link of leaves) times.set(link, ALWAYS);
  return times;
}

const everUsed = new WeakMap<Span, readonly number[]>();

/** Every link that a flow's data is ever routed over. Each comes after one that leads to it. */
export function linksOf(network: Routed, flow: Span): readonly number[] {
  let links = everUsed.get(flow);
  if (links === undefined) everUsed.set(flow, (links = [...timesInTree(network, flow).keys()]));
  return links;
}
