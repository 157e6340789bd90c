import { reverseOf } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import type { DraftLink, LinkTable } from './link-table.ts';
import type { DraftNode } from './node-table.ts';

/** How a search reached a router. */
interface Reach {
  /** The link that it came over; none for the router at which it started. */
  readonly via: number | undefined;
  readonly hops: number;
  readonly delay: Time;
}

const MOST_SEARCHES_KEPT = 64;

/** Shortest paths: fewest hops, then least delay at the start, then the file's order. Hosts do not forward. */
export class RouteFinder {
  private readonly links: readonly DraftLink[];
  private readonly outgoing: readonly (readonly number[])[];
  private readonly towardsRouters: readonly (readonly number[])[];
  private readonly searches = new Map<number, Map<number, Reach>>();

  constructor(nodes: readonly DraftNode[], { links, outgoing }: LinkTable) {
    this.links = links;
    this.outgoing = outgoing;
    this.towardsRouters = outgoing.map((ids) => ids.filter((id) => nodes[links[id].to].role === 'router'));
  }

  /** The links from the receiver back to the sender, each pointing towards the receiver. */
  pathBetween(sender: number, receiver: number): number[] | undefined {
    const exits = this.towardsRouters[sender];
    // Senders behind one router share a search.
    const reached = this.search(exits.length === 1 ? this.links[exits[0]].to : sender);
    let best: Reach | undefined;
    for (const uplink of this.outgoing[receiver]) {
      const neighbour = this.links[uplink].to;
      if (neighbour === sender) return [reverseOf(uplink)];
      const before = reached.get(neighbour);
      const reach = before && this.extend(before, reverseOf(uplink));
      if (reach && isShorter(reach, best)) best = reach;
    }
    if (best === undefined) return undefined;
    const path: number[] = [];
    for (let via = best.via; via !== undefined; via = reached.get(this.links[via].from)?.via) path.push(via);
    return exits.length === 1 ? [...path, exits[0]] : path;
  }

  private search(root: number): Map<number, Reach> {
    let reached = this.searches.get(root);
    if (reached !== undefined) return reached;
    reached = new Map([[root, { via: undefined, hops: 0, delay: 0 }]]);
    // A Map is iterated in the order of insertion, which makes this breadth first.
    for (const [node, before] of reached) {
      for (const id of this.towardsRouters[node]) {
        const reach = this.extend(before, id);
        if (isShorter(reach, reached.get(this.links[id].to))) reached.set(this.links[id].to, reach);
      }
    }
    if (this.searches.size >= MOST_SEARCHES_KEPT) this.searches.clear();
    this.searches.set(root, reached);
    return reached;
  }

  private extend({ hops, delay }: Reach, via: number): Reach {
    return { via, hops: hops + 1, delay: delay + this.links[via].phases[0].delay };
  }
}

function isShorter(reach: Reach, other: Reach | undefined): boolean {
  return other === undefined || reach.hops < other.hops || (reach.hops === other.hops && reach.delay < other.delay);
}
