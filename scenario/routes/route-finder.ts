import { NO_LINK, type Routes, type RouteTree } from '../../core/network.ts';
import { countUpTo, type Time } from '../../core/time.ts';
import { LinkStates } from './link-states.ts';
import { HostTree, SharedTree } from './route-tree.ts';
import { RouterGraph } from './router-graph.ts';
import type { Topology } from './topology.ts';

/** Works out each root's tree when it is first asked for, for the whole run at once. Hosts do not forward. */
export class RouteFinder implements Routes {
  private readonly starts: readonly Time[];
  private readonly graph: RouterGraph;
  private readonly trees = new Map<number, SharedTree>();

  constructor(
    private readonly topology: Topology,
    readonly convergence: Time | undefined,
  ) {
    const hasChoice = (node: number): boolean => topology.linksFrom(node).length > 1;
    const states = new LinkStates(topology.links, convergence, ({ from, to }) => hasChoice(from) && hasChoice(to));
    this.starts = states.epochs.map(({ start }) => start);
    this.graph = new RouterGraph(topology, states);
  }

  linksFrom(node: number): readonly number[] {
    return this.topology.linksFrom(node);
  }

  withConvergence(convergence: Time | undefined): Routes {
    return new RouteFinder(this.topology, convergence);
  }

  epochAt(time: Time): readonly [start: Time, end: Time] {
    const count = countUpTo(this.starts, time);
    return [this.starts[count - 1] ?? 0, this.starts[count] ?? Infinity];
  }

  from(root: number): RouteTree {
    const { nodes, links } = this.topology;
    const exits = this.linksFrom(root);
    // Hosts behind one router share its tree.
    const exit = exits.length === 1 && nodes[links[exits[0]].to].role === 'router' ? exits[0] : NO_LINK;
    const origin = exit === NO_LINK ? root : links[exit].to;
    let shared = this.trees.get(origin);
    if (shared === undefined) this.trees.set(origin, (shared = new SharedTree(this.graph, origin)));
    return new HostTree(links, root, exit, shared);
  }
}
