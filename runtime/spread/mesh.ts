import { leafLinks, leastDelay, type Network } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { longestRound, type Placement } from '../../scenario/placement/placement.ts';
import { WIDEST_WINDOW } from '../../engine/emulation.ts';
import { PACED_WINDOW } from '../pacer.ts';
import type { ActorLayout } from '../../engine/actor-set.ts';

/** Which workers talk, and how long their rounds are. Every worker works out the same mesh. */
export class Mesh {
  /** The length of a round, in whole windows. Nothing that a node does reaches another worker's node sooner. */
  readonly span: Time;
  readonly width: Time;
  /**
   * The rounds that news takes to reach every worker with nodes from every worker. Each round passes on the
   * earliest pending event that a worker has heard of, so after this many all know one bound for
   * the whole network, and skip to it together without anyone talking to more than its neighbours.
   */
  readonly reach: number;
  private readonly edges = new Map<number, Set<number>>();

  constructor(
    private readonly network: Network,
    readonly placement: Placement,
    paced: boolean,
  ) {
    const { nodes, links } = placement;
    const round = longestRound(network, placement);
    const windows = Math.ceil(round / Math.min(network.lookahead, paced ? PACED_WINDOW : WIDEST_WINDOW));
    this.width = Math.floor(round / windows);
    this.span = windows * this.width;
    for (const { id, from, to } of network.links) {
      this.join(nodes[from], links[id]);
      this.join(links[id], nodes[to]);
    }

    // Parts of a network that no link joins still keep one time, or they could not pause together.
    const hub = links[0];
    const nodeWorkers = new Set(nodes);
    let joined = this.distancesFrom(hub);
    for (const worker of nodeWorkers) {
      if (joined.has(worker)) continue;
      this.join(worker, hub);
      joined = this.distancesFrom(hub);
    }
    const farthest = [...nodeWorkers].map((worker) => Math.max(...this.distancesFrom(worker).values()));
    // A worker without nodes passes news on within the round in which it hears it.
    this.reach = Math.max(1, Math.ceil(Math.max(...farthest) / (nodeWorkers.has(hub) ? 1 : 2)));
  }

  neighboursOf(worker: number): number[] {
    return [...(this.edges.get(worker) ?? [])];
  }

  /**
   * A worker's actors. The first block has every node whose packets can leave the worker within a round. The
   * second has the rest, which run while the first's batches are on their way.
   */
  layoutOf(worker: number): ActorLayout {
    const { network, placement, span, width } = this;
    const own = (owners: Int32Array): number[] => [...owners.keys()].filter((id) => owners[id] === worker);
    const leaves = leafLinks(network);
    const border = new Set<number>();
    const inseparable = new Map<number, number[]>();
    const tie = (a: number, b: number): unknown => inseparable.get(a)?.push(b) ?? inseparable.set(a, [b]);
    for (const link of network.links) {
      const { id, from, to } = link;
      if (placement.nodes[from] !== worker) continue;
      if (placement.links[id] !== worker || placement.nodes[to] !== worker) border.add(from);
      else if (leastDelay(link) < span || leaves[to] >= 0 || link.cell !== undefined) {
        tie(from, to);
        tie(to, from);
      }
    }
    for (const node of border) for (const next of inseparable.get(node) ?? []) border.add(next);
    const nodes = own(placement.nodes);
    const blocks = [nodes.filter((node) => border.has(node)), nodes.filter((node) => !border.has(node))];
    return { blocks, links: own(placement.links), width };
  }

  private join(a: number, b: number): void {
    if (a === b) return;
    this.edges.set(a, (this.edges.get(a) ?? new Set<number>()).add(b));
    this.edges.set(b, (this.edges.get(b) ?? new Set<number>()).add(a));
  }

  private distancesFrom(origin: number): Map<number, number> {
    const distances = new Map([[origin, 0]]);
    for (const [worker, distance] of distances) {
      for (const next of this.edges.get(worker) ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
    }
    return distances;
  }
}
