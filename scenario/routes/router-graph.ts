import { InputError } from '../../core/errors.ts';
import { NO_LINK, reverseOf } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { LinkStates } from './link-states.ts';
import { type Edge, ShortestPaths, Vertex } from './shortest-paths.ts';
import type { Topology } from './topology.ts';
import { UplinkHistory } from './uplink-history.ts';

export class TooManyRouteUpdates extends InputError {
  constructor() {
    const advice = 'use fewer senders, or fewer events that take links down';
    super(
      `following the links' changes passes the limit of ${withCommas(LIMITS.routeUpdates)} route updates; ${advice}`,
    );
  }
}

/** Each router's link towards one origin, over time. A router that is cut off keeps the link that it had. */
export class RouterUplinks {
  private readonly first: number;
  /** By place, from `first` on. */
  private readonly links: Int32Array;
  private readonly histories = new Map<number, UplinkHistory>();

  constructor(
    private readonly places: Int32Array,
    routers: readonly Vertex[],
  ) {
    this.first = routers.reduce((least, { node }) => Math.min(least, places[node]), places.length);
    const end = routers.reduce((most, { node }) => Math.max(most, places[node] + 1), this.first);
    this.links = new Int32Array(end - this.first).fill(NO_LINK);
    for (const { node, link } of routers) this.links[places[node] - this.first] = reverseOf(link);
  }

  whenAllUp(router: number): number {
    const place = this.places[router] - this.first;
    return place >= 0 && place < this.links.length ? this.links[place] : NO_LINK;
  }

  reaches(router: number): boolean {
    return this.whenAllUp(router) !== NO_LINK;
  }

  /** A link, if the router never has another. */
  of(router: number): number | UplinkHistory {
    return this.histories.get(router) ?? this.whenAllUp(router);
  }

  set(router: number, time: Time, uplink: number): void {
    let history = this.histories.get(router);
    if (history === undefined) {
      if (uplink === this.whenAllUp(router)) return;
      this.histories.set(router, (history = new UplinkHistory(this.whenAllUp(router))));
    }
    history.set(time, uplink);
  }
}

/** The routers and the links between them, which one search after another goes over. */
export class RouterGraph {
  private readonly vertices = new Map<number, Vertex>();
  private readonly edges = new Map<number, Edge>();
  /** By router. Those that links join have places side by side, so a search's results take room for its own island only. */
  private readonly places: Int32Array;
  private updates = 0;

  constructor(
    readonly topology: Topology,
    readonly states: LinkStates,
  ) {
    const { nodes } = topology;
    for (const [node, { role }] of nodes.entries()) if (role === 'router') this.vertices.set(node, new Vertex(node));
    for (const vertex of this.vertices.values()) this.connect(vertex);
    this.places = new Int32Array(nodes.length).fill(-1);
    let count = 0;
    for (const start of this.vertices.values()) {
      const island = [start];
      for (const { node, exits } of island) {
        if (this.places[node] >= 0) continue;
        this.places[node] = count++;
        for (const { to } of exits) island.push(to);
      }
    }
  }

  /** From a router or a host. */
  search(origin: number): RouterUplinks {
    const { states, edges } = this;
    const isHost = !this.vertices.has(origin);
    const root = this.vertices.get(origin) ?? this.connect(new Vertex(origin));
    const paths = new ShortestPaths(root);
    const uplinks = new RouterUplinks(this.places, paths.vertices.slice(1));
    try {
      for (const { start, links } of states.epochs) {
        const changed = links.flatMap((link) => edges.get(link) ?? []);
        for (const edge of changed) edge.cost = states.costAt(edge.link, start);
        const touched = paths.update(changed);
        this.countUpdates(links.length + touched.length);
        for (const { node, link } of touched) if (link !== NO_LINK) uplinks.set(node, start, reverseOf(link));
      }
    } finally {
      paths.close();
      for (const { links } of states.epochs) for (const link of links) this.restore(link);
      if (isHost) this.disconnect(root);
    }
    return uplinks;
  }

  countUpdates(count: number): void {
    if ((this.updates += count) > LIMITS.routeUpdates) throw new TooManyRouteUpdates();
  }

  private restore(link: number): void {
    const edge = this.edges.get(link);
    if (edge !== undefined) edge.cost = this.states.declaredCost(link);
  }

  private connect(from: Vertex): Vertex {
    const { topology, states } = this;
    for (const link of topology.linksFrom(from.node)) {
      const to = this.vertices.get(topology.links[link].to);
      if (to === undefined) continue;
      const edge = { link, from, to, delay: states.delayOf(link), cost: states.declaredCost(link) };
      from.exits.push(edge);
      to.entries.push(edge);
      this.edges.set(link, edge);
    }
    return from;
  }

  private disconnect({ exits }: Vertex): void {
    for (const { link, to } of exits) {
      to.entries.pop();
      this.edges.delete(link);
    }
  }
}
