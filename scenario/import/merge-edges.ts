import { LIMITS } from '../limits.ts';
import { DEFAULT_QUEUE_LIMIT } from '../queue-schema.ts';
import { describeEnds, type Direction, type MeasuredEdge } from './measure-edges.ts';
import type { Router } from './name-routers.ts';
import type { Remarks } from './remarks.ts';

export interface Link {
  readonly from: Router;
  readonly to: Router;
  readonly forward: Direction;
  readonly back: Direction;
}

function bundle(edges: readonly MeasuredEdge[]): Direction {
  if (edges.length === 1) return edges[0];
  const sum = (part: (edge: MeasuredEdge) => number): number => edges.reduce((total, edge) => total + part(edge), 0);
  const bandwidth = sum((edge) => edge.bandwidth);
  const { delay, jitter } = edges.reduce((quickest, edge) => (edge.delay < quickest.delay ? edge : quickest));
  return {
    bandwidth: Math.min(bandwidth, LIMITS.bandwidth),
    delay,
    jitter,
    cost: edges.reduce((least, { cost }) => Math.min(least, cost), Infinity),
    loss: sum((edge) => edge.loss * edge.bandwidth) / bandwidth,
    queue: edges.some(({ queue }) => queue !== undefined)
      ? Math.min(
          sum(({ queue = DEFAULT_QUEUE_LIMIT }) => queue),
          LIMITS.queuedPackets,
        )
      : undefined,
  };
}

/** A scenario has one two-way link between two routers, however many edges the graph has there. */
export function mergeEdges(edges: readonly MeasuredEdge[], remarks: Remarks): Link[] {
  const byEnds = new Map<string, MeasuredEdge[]>();
  for (const edge of edges) {
    const ends = [edge.from.name, edge.to.name].sort().join('\n');
    if (!byEnds.get(ends)?.push(edge)) byEnds.set(ends, [edge]);
  }
  const parallel: string[] = [];
  const oneWay: string[] = [];
  const links = Array.from(byEnds.values(), (between) => {
    const { from, to } = between[0];
    const [forward, back] = [from, to].map((start) => between.filter((edge) => !edge.directed || edge.from === start));
    if (forward.length > 1 || back.length > 1) parallel.push(describeEnds(between[0]));
    if (back.length === 0) oneWay.push(describeEnds(between[0]));
    return { from, to, forward: bundle(forward), back: bundle(back.length > 0 ? back : forward) };
  });
  remarks.warnOf(parallel, 'parallel edges become one link with the sum of their speeds');
  remarks.warnOf(oneWay, 'one-way edges become two-way links');
  return links;
}
