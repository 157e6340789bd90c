// Where a flow's packets go, for those who plan and measure. Routers know nothing of flows.
import { type FlowSpec, type Network, NO_LINK, type Path, reverseOf, type RouteTree } from './network.ts';
import type { Time } from './time.ts';

type Routed = Pick<Network, 'routes' | 'links'>;
type Ends = Pick<FlowSpec, 'sender' | 'receivers'>;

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

/** A receiver's paths until its flow stops. */
export function pathsTo({ routes }: Routed, flow: FlowSpec, receiver: number): Path[] {
  return pathsIn(routes.from(flow.sender), receiver, flow.stop);
}

/** The links of the paths to all of a flow's receivers, each once and after those above it, and when that next changes. */
export function treeAt({ routes, links }: Routed, flow: Ends, time: Time): Omit<Path, 'start'> {
  const tree = routes.from(flow.sender);
  const reached = new Set<number>();
  const found: number[] = [];
  const fresh: number[] = [];
  let end = Infinity;
  for (const receiver of flow.receivers.keys()) {
    for (let node = receiver; !reached.has(node);) {
      const uplink = tree.uplink(node, time);
      if (uplink === NO_LINK) break;
      if (node !== receiver) reached.add(node);
      fresh.push(reverseOf(uplink));
      end = Math.min(end, tree.nextChange(node, time));
      node = links[uplink].to;
    }
    while (fresh.length > 0) found.push(fresh.pop() as number);
  }
  return { end, links: found };
}

/** A flow's trees from its start to its stop, in order. There is at least one. */
export function* treesOf(network: Routed, flow: Ends & Pick<FlowSpec, 'start' | 'stop'>): Generator<Path> {
  let { start } = flow;
  do {
    const { end, links } = treeAt(network, flow, start);
    yield { start, end, links };
    start = end;
  } while (start < flow.stop);
}

const everUsed = new WeakMap<object, readonly number[]>();

/** Every link that a flow's data is ever routed over. Each comes after one that leads to it. */
export function linksOf(network: Routed, flow: Ends & Pick<FlowSpec, 'start' | 'stop'>): readonly number[] {
  let links = everUsed.get(flow);
  if (links === undefined) {
    const all = new Set<number>();
    for (const tree of treesOf(network, flow)) for (const link of tree.links) all.add(link);
    everUsed.set(flow, (links = [...all]));
  }
  return links;
}
