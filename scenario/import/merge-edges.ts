import type { Time } from '../../core/time.ts';
import { LIMITS } from '../limits.ts';
import { describeEnds, type MeasuredEdge } from './measure-edges.ts';
import type { Router } from './name-routers.ts';
import type { Remarks } from './remarks.ts';

export interface Direction {
  readonly bandwidth: number;
  readonly delay: Time;
}

export interface Link {
  readonly from: Router;
  readonly to: Router;
  readonly forward: Direction;
  readonly back: Direction;
}

function bundle(edges: readonly MeasuredEdge[]): Direction {
  const bandwidth = edges.reduce((sum, edge) => sum + edge.bandwidth, 0);
  const delay = edges.reduce((least, edge) => Math.min(least, edge.delay), Infinity);
  return { bandwidth: Math.min(bandwidth, LIMITS.bandwidth), delay };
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
