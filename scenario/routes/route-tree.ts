import { type LinkSpec, NO_LINK, type Path, reverseOf, type RouteTree } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import type { RouterGraph, RouterUplinks } from './router-graph.ts';
import { UplinkHistory } from './uplink-history.ts';

/** The shortest paths from a router, or from a host with several links. */
export class SharedTree {
  private readonly routers: RouterUplinks;
  /** Of the hosts that have several links. */
  private readonly hosts = new Map<number, UplinkHistory>();

  constructor(
    private readonly graph: RouterGraph,
    readonly origin: number,
  ) {
    this.routers = graph.search(origin);
  }

  /** A link, if the node never has another. */
  uplinksOf(node: number): number | UplinkHistory {
    if (node === this.origin) return NO_LINK;
    const { topology } = this.graph;
    if (topology.nodes[node].role === 'router') return this.routers.of(node);
    const exits = topology.linksFrom(node);
    if (exits.length === 1) return this.forwards(topology.links[exits[0]].to) ? exits[0] : NO_LINK;
    let history = this.hosts.get(node);
    if (history === undefined) this.hosts.set(node, (history = this.chooseAmong(exits)));
    return history;
  }

  private forwards(node: number): boolean {
    return node === this.origin || (this.graph.topology.nodes[node].role === 'router' && this.routers.reaches(node));
  }

  private chooseAmong(all: readonly number[]): UplinkHistory {
    const { graph, routers } = this;
    const { states } = graph;
    const exits = all.filter((link) => this.forwards(graph.topology.links[link].to));
    const history = new UplinkHistory(
      this.shortest(
        exits,
        (router) => routers.whenAllUp(router),
        (link) => states.declaredCost(link),
      ),
    );
    graph.countUpdates(states.epochs.length);
    for (const { start } of states.epochs) {
      const best = this.shortest(
        exits,
        (router) => uplinkAt(routers.of(router), start),
        (link) => states.costAt(link, start),
      );
      if (best !== NO_LINK) history.set(start, best);
    }
    return history;
  }

  /** Of equal ones, the first. */
  private shortest(
    exits: readonly number[],
    uplinkOf: (node: number) => number,
    costOf: (link: number) => number,
  ): number {
    const { topology, states } = this.graph;
    let best = { exit: NO_LINK, cost: Infinity, delay: 0 };
    for (const exit of exits) {
      const path = { exit, cost: 0, delay: 0 };
      for (let up = exit; ; up = uplinkOf(topology.links[up].to)) {
        path.cost += costOf(reverseOf(up));
        path.delay += states.delayOf(reverseOf(up));
        if (topology.links[up].to === this.origin) break;
      }
      if (path.cost < best.cost || (path.cost === best.cost && path.delay < best.delay)) best = path;
    }
    return best.exit;
  }
}

/** The shortest paths from one host. */
export class HostTree implements RouteTree {
  constructor(
    private readonly links: readonly LinkSpec[],
    private readonly root: number,
    /** From the root to the origin of the tree, if those are two. */
    private readonly exit: number,
    private readonly shared: SharedTree,
  ) {}

  uplink(node: number, time: Time): number {
    return uplinkAt(this.uplinksOf(node), time);
  }

  nextChange(node: number, time: Time): Time {
    const uplinks = this.uplinksOf(node);
    return typeof uplinks === 'number' ? Infinity : uplinks.nextChange(time);
  }

  pathAt(node: number, time: Time): Omit<Path, 'start'> {
    const links: number[] = [];
    let end = Infinity;
    for (let at = node; ;) {
      const uplinks = this.uplinksOf(at);
      const uplink = uplinkAt(uplinks, time);
      if (uplink === NO_LINK) return { end, links: links.reverse() };
      if (typeof uplinks !== 'number') end = Math.min(end, uplinks.nextChange(time));
      links.push(reverseOf(uplink));
      at = this.links[uplink].to;
    }
  }

  private uplinksOf(node: number): number | UplinkHistory {
    if (node === this.root) return NO_LINK;
    return node === this.shared.origin ? reverseOf(this.exit) : this.shared.uplinksOf(node);
  }
}

function uplinkAt(uplinks: number | UplinkHistory, time: Time): number {
  return typeof uplinks === 'number' ? uplinks : uplinks.at(time);
}
