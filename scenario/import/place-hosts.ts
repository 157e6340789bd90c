import type { Link } from './merge-edges.ts';
import type { Router } from './name-routers.ts';
import type { Remarks } from './remarks.ts';

export interface HostPlaces {
  readonly sender: Router;
  /** From the farthest to the nearest. */
  readonly receivers: readonly Router[];
}

/** Every router that `start` reaches, fewest hops first. */
function reachedFrom(start: Router, neighbours: ReadonlyMap<Router, readonly Router[]>): Router[] {
  const reached = new Set([start]);
  for (const router of reached) for (const next of neighbours.get(router) ?? []) reached.add(next);
  return [...reached];
}

/** Puts the sender at the best-connected router of the largest island, and spreads receivers from there outwards. */
export function placeHosts(
  routers: readonly Router[],
  links: readonly Link[],
  receivers: number,
  remarks: Remarks,
): HostPlaces {
  const neighbours = new Map<Router, Router[]>(routers.map((router) => [router, []]));
  for (const { from, to } of links) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const degree = (router: Router): number => neighbours.get(router)?.length ?? 0;
  const seen = new Set<Router>();
  let mainland: Router[] = [];
  for (const router of routers.toSorted((a, b) => degree(b) - degree(a))) {
    if (seen.has(router)) continue;
    const island = reachedFrom(router, neighbours);
    for (const member of island) seen.add(member);
    if (island.length > mainland.length) mainland = island;
  }
  const connected = new Set(mainland);
  const cutOff = routers.filter((router) => !connected.has(router)).map(({ name }) => name);
  remarks.warnOf(cutOff, 'nodes with no path to the largest part of the network are kept, and carry no traffic');
  const at = (share: number): Router => mainland[Math.ceil(share * (mainland.length - 1))];
  return { sender: mainland[0], receivers: Array.from({ length: receivers }, (_, index) => at(1 - index / receivers)) };
}
