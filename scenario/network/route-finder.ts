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

/** One sender's paths. */
export interface Routes {
  /** The last link of the path to a receiver, and how many links the path has. */
  reach(receiver: number): { via: number; hops: number } | undefined;
  /** The link over which paths come to a router. */
  linkInto(router: number): number;
}

const MOST_SEARCHES_KEPT = 64;

/** Shortest paths: fewest hops, then least delay at the start, then the file's order. Hosts do not forward. */
export class RouteFinder {
  private readonly links: readonly DraftLink[];
  private readonly exits = new Map<number, readonly number[]>();
  private readonly searches = new Map<number, Map<number, Reach>>();

  constructor(
    private readonly nodes: readonly DraftNode[],
    private readonly table: LinkTable,
  ) {
    this.links = table.links;
  }

  from(sender: number): Routes {
    const exits = this.towardsRouters(sender);
    // Senders behind one router share a search.
    const sharesSearch = exits.length === 1;
    const reached = this.search(sharesSearch ? this.links[exits[0]].to : sender);
    const reach: Routes['reach'] = (receiver) => {
      let best: Reach | undefined;
      for (const uplink of this.table.linksFrom(receiver)) {
        const neighbour = this.links[uplink].to;
        if (neighbour === sender) return { via: reverseOf(uplink), hops: 1 };
        const before = reached.get(neighbour);
        const next = before && this.extend(before, reverseOf(uplink));
        if (next && isShorter(next, best)) best = next;
      }
      return best && { via: best.via as number, hops: best.hops + Number(sharesSearch) };
    };
    return { reach, linkInto: (router) => reached.get(router)?.via ?? exits[0] };
  }

  private towardsRouters(node: number): readonly number[] {
    let exits = this.exits.get(node);
    if (exits === undefined) {
      exits = this.table.linksFrom(node).filter((id) => this.nodes[this.links[id].to].role === 'router');
      this.exits.set(node, exits);
    }
    return exits;
  }

  private search(root: number): Map<number, Reach> {
    let reached = this.searches.get(root);
    if (reached !== undefined) return reached;
    reached = new Map([[root, { via: undefined, hops: 0, delay: 0 }]]);
    // A Map is iterated in the order of insertion, which makes this breadth first.
    for (const [node, before] of reached) {
      for (const id of this.towardsRouters(node)) {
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
