import { leafLinks, leastDelay, type Network } from '../../core/network.ts';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { type ExpectedWork, expectedWork } from './expected-work.ts';
import { depthFirst, longestRound, type Placement } from './placement.ts';

/** In seconds: what a worker pays for a round, and for a packet that comes from another worker. */
export const CARRIER_COSTS = {
  threads: { round: 20e-6, crossing: 150e-9 },
  nats: { round: 200e-6, crossing: 200e-9 },
} as const;
type CarrierCosts = (typeof CARRIER_COSTS)[keyof typeof CARRIER_COSTS];

/** A shorter link is cut only if that is expected to pay. */
const ALWAYS_LONG_ENOUGH: Time = MILLISECOND;
/** To come nearer to the number of regions that was asked for, a plan may be this much slower than the best. */
const LEEWAY = { share: 0.25, seconds: 1 };

interface RegionPlan extends Placement {
  readonly round: Time;
  /** How long the run is expected to take. */
  readonly seconds: number;
}

/**
 * Cuts a network into regions. Cells, and links shorter than some threshold, hold their nodes together in clusters, and the
 * clusters are dealt out by their expected work. Every threshold is tried, and the expected time decides.
 */
export class RegionPlanner {
  /** The whole network as one region. */
  readonly whole: RegionPlan;
  private readonly work: ExpectedWork;
  private readonly order: readonly number[];

  constructor(
    private readonly network: Network,
    private readonly costs: CarrierCosts,
  ) {
    this.work = expectedWork(network);
    this.order = depthFirst(network);
    this.whole = this.assess(new Int32Array(network.nodes.length));
  }

  /** It has fewer than `wanted` regions if the network has no good cut for more. */
  plan(wanted: number): RegionPlan {
    const plans = this.goodPlans(wanted);
    const tolerable = (plans[0]?.seconds ?? 0) * (1 + LEEWAY.share) + LEEWAY.seconds;
    return plans.filter(({ seconds }) => seconds <= tolerable).sort((a, b) => b.workers - a.workers)[0] ?? this.whole;
  }

  fastest(most: number): RegionPlan {
    return this.goodPlans(most)[0] ?? this.whole;
  }

  /** The fastest first. */
  private goodPlans(wanted: number): RegionPlan[] {
    const plans: RegionPlan[] = [];
    for (const clusters of wanted > 1 ? this.clusterings() : []) {
      const loads = new Float64Array(clusters.length);
      this.work.nodes.forEach((work, node) => (loads[clusters[node]] += work + Number.EPSILON));
      const inOrder = [...new Set(this.order.map((node) => clusters[node]))];
      for (const deal of [dealInRuns, dealHeaviestFirst]) {
        const regions = deal(inOrder, loads, wanted);
        plans.push(this.assess(clusters.map((cluster) => regions[cluster])));
      }
    }
    const good = plans.filter(
      ({ workers, round, seconds }) => workers > 1 && (round >= ALWAYS_LONG_ENOUGH || seconds < this.whole.seconds),
    );
    return good.sort((a, b) => a.seconds - b.seconds);
  }

  /** Each gives every node the number of its cluster. Hosts stay with their routers in one, and need not in the next. */
  private *clusterings(): Iterable<Int32Array> {
    const { links, nodes } = this.network;
    const delays = Float64Array.from(links, leastDelay);
    const leaves = leafLinks(this.network);
    let threshold = 0;
    for (const delay of delays.toSorted()) {
      if (delay < 1.5 * threshold) continue;
      threshold = delay;
      const parents = Int32Array.from(nodes.keys());
      const rootOf = (start: number): number => {
        let node = start;
        while (parents[node] !== node) node = parents[node] = parents[parents[node]];
        return node;
      };
      const tie = (link: number): number => (parents[rootOf(links[link].to)] = rootOf(links[link].from));
      for (const { id, cell } of links) if (delays[id] < threshold || cell !== undefined) tie(id);
      yield parents.map((_, node) => rootOf(node));
      for (const link of leaves) if (link >= 0) tie(link);
      yield parents.map((_, node) => rootOf(node));
    }
  }

  /** Numbers the regions that have nodes from 0, in depth-first order. A link lives with the node that feeds it. */
  private assess(regions: Int32Array): RegionPlan {
    const { network, work, costs } = this;
    const numbers = new Map<number, number>();
    for (const node of this.order) if (!numbers.has(regions[node])) numbers.set(regions[node], numbers.size);
    const nodes = regions.map((region) => numbers.get(region) as number);
    const placement = {
      workers: numbers.size,
      nodes,
      links: Int32Array.from(network.links, ({ from }) => nodes[from]),
    };

    const loads = new Float64Array(numbers.size);
    work.nodes.forEach((seconds, node) => (loads[nodes[node]] += seconds));
    for (const { id, from, to } of network.links) {
      if (nodes[from] === nodes[to]) continue;
      loads[nodes[from]] += (work.links[id] * costs.crossing) / 2;
      loads[nodes[to]] += (work.links[id] * costs.crossing) / 2;
    }
    const round = longestRound(network, placement);
    const rounds = numbers.size > 1 ? network.duration / round : 0;
    return { ...placement, round, seconds: Math.max(...loads) + rounds * costs.round };
  }
}

/** Keeps neighbours together, which suits many small clusters. It gives each cluster's region. */
function dealInRuns(clusters: readonly number[], loads: Float64Array, count: number): Int32Array {
  const regions = new Int32Array(loads.length);
  const total = loads.reduce((sum, load) => sum + load);
  let dealt = 0;
  for (const cluster of clusters) {
    regions[cluster] = Math.min(count - 1, Math.floor((count * (dealt + loads[cluster] / 2)) / total));
    dealt += loads[cluster];
  }
  return regions;
}

/** Graham's rule, which suits a few large clusters: each goes to the region that has least so far. */
function dealHeaviestFirst(clusters: readonly number[], loads: Float64Array, count: number): Int32Array {
  const regions = new Int32Array(loads.length);
  const dealt = new Float64Array(count);
  for (const cluster of clusters.toSorted((a, b) => loads[b] - loads[a])) {
    let lightest = 0;
    for (let region = 1; region < count; region++) if (dealt[region] < dealt[lightest]) lightest = region;
    regions[cluster] = lightest;
    dealt[lightest] += loads[cluster];
  }
  return regions;
}
