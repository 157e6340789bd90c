import { leastDelay, type Network } from '../../core/network.ts';
import { MILLISECOND, type Time } from '../../core/time.ts';

/** Workers can pause only between rounds. */
const LONGEST_ROUND: Time = 250 * MILLISECOND;

/** The worker of each node and of each link. Workers count from 0, and some may have no actor. */
export interface Placement {
  readonly workers: number;
  readonly nodes: Int32Array;
  readonly links: Int32Array;
}

/** How long workers can run without hearing from each other: the least delay of any link that leaves one. */
export function longestRound(network: Network, { nodes, links }: Placement): Time {
  let round = Math.min(LONGEST_ROUND, network.duration);
  for (const link of network.links) {
    const worker = links[link.id];
    if (nodes[link.from] !== worker || nodes[link.to] !== worker) round = Math.min(round, leastDelay(link));
  }
  return round;
}

/** The nodes in depth-first order from the senders. A subtree is contiguous in it. */
export function depthFirst({ nodes, links, flows }: Network): number[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { from, to } of links) neighbours[from].push(to);
  const seen = new Uint8Array(nodes.length);
  const order: number[] = [];
  const stack = [...flows.map((flow) => flow.sender), ...nodes.keys()].reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen[node]) continue;
    seen[node] = 1;
    order.push(node);
    for (const next of neighbours[node].reverse()) if (!seen[next]) stack.push(next);
  }
  return order;
}
