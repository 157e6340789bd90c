import type { Network } from '../../../core/network.ts';
import { place, type Shards } from '../../../scenario/placement.ts';
import { addressOf, roleAt } from '../bus/addresses.ts';

/** Which worker holds each actor, and which workers talk. Every worker works out the same mesh. */
export class Mesh {
  /** Addresses, by node and by link. */
  readonly nodeOwners: Int32Array;
  readonly linkOwners: Int32Array;
  /**
   * The rounds that news takes to reach every node worker from every worker. Each round passes on the
   * earliest pending event that a worker has heard of, so after this many all know one bound for
   * the whole network, and skip to it together without anyone talking to more than its neighbours.
   */
  readonly reach: number;
  private readonly edges = new Map<number, Set<number>>();

  constructor(network: Network, shards: Shards) {
    const placement = place(network, shards);
    this.nodeOwners = placement.nodes.map((shard, node) => addressOf(network.nodes[node].role, shard));
    this.linkOwners = placement.links.map((shard) => addressOf('linkshaper', shard));
    for (const { id, from } of network.links) this.join(this.nodeOwners[from], this.linkOwners[id]);

    // Parts of a network that no link joins still keep one time, or they could not pause together.
    const hub = addressOf('linkshaper', 0);
    const nodeWorkers = new Set(this.nodeOwners);
    let joined = this.distancesFrom(hub);
    for (const worker of nodeWorkers) {
      if (joined.has(worker)) continue;
      this.join(worker, hub);
      joined = this.distancesFrom(hub);
    }
    const farthest = [...nodeWorkers].map((worker) => Math.max(...this.distancesFrom(worker).values()));
    this.reach = Math.ceil(Math.max(...farthest) / 2);
  }

  /** Empty for a worker without actors. A node worker's neighbours are shapers, and a shaper's are node workers. */
  neighboursOf(address: number): number[] {
    return [...(this.edges.get(address) ?? [])];
  }

  /** The ids of a worker's nodes, or of its links. */
  actorsOf(address: number): number[] {
    const owners = roleAt(address) === 'linkshaper' ? this.linkOwners : this.nodeOwners;
    return [...owners.keys()].filter((id) => owners[id] === address);
  }

  private join(a: number, b: number): void {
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
