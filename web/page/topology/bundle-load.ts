import { greatest, sum } from 'd3-array';
import { useMemo } from 'preact/hooks';
import { reverseOf } from '../../../core/network.ts';
import type { PageCapacity } from '../../data/page-data.ts';
import type { Run } from '../model/run.ts';
import type { Bundle, Diagram } from './simplify.ts';

export const NEARLY_FULL = 0.95;

interface BundleLoad {
  /** The busiest direction of any of its links. */
  readonly link: number;
  readonly load: number;
  readonly capacity: number;
  /** The classes that give it its colour. */
  readonly look: string;
}

export function loadOf(run: Run, { links }: Bundle, isOnTree: boolean, time: number): BundleLoad {
  const shareOf = (link: number): number =>
    run.series.at(run.data.links[link].rate, time) / run.linkCapacity(link, time) || 0;
  const forth = greatest(links, shareOf) as number;
  const back = greatest(links.map(reverseOf), shareOf) as number;
  const link = shareOf(back) > shareOf(forth) ? back : forth;
  const [load, capacity] = [Math.min(1, shareOf(link)), run.linkCapacity(link, time)];
  const drops = sum(links, (one) => run.series.at(run.data.links[one].queueDrops, time));
  const state = capacity === 0 ? 'down' : drops > 0 || load >= NEARLY_FULL ? 'full' : isOnTree ? 'on-tree' : '';
  return { link, load, capacity, look: isOnTree ? state : `${state} aside` };
}

/** The rate of broadcast frames, by the stations' links that get them. Not for those that get `session` by unicast. */
export function broadcastsTo({ data: { flows, links, cells } }: Run, session: number): Map<number, PageCapacity> {
  const rates = new Map<number, PageCapacity>();
  for (const link of cells.length > 0 ? flows.flatMap(({ multicast, tree }) => (multicast ? tree : [])) : []) {
    const { cell, from } = links[link];
    const rate = cell !== undefined && cells[cell].accessPoint === from && cells[cell].broadcast;
    if (rate) rates.set(link, rate);
  }
  for (const flow of flows)
    if (flow.session === session && !flow.multicast) for (const link of flow.tree) rates.delete(link);
  return rates;
}

function crossedBy(links: readonly number[], { bundles }: Diagram): boolean[] {
  const tree = new Set(links);
  return bundles.map((bundle) => bundle.links.some((link) => tree.has(link) || tree.has(reverseOf(link))));
}

/** For each bundle, whether the session's data ever crosses it. */
export function everOnTree(run: Run, diagram: Diagram, session: number): boolean[] {
  return crossedBy(
    run.data.flows.flatMap((flow) => (flow.session === session ? flow.tree : [])),
    diagram,
  );
}

/** For each bundle, whether the session's data is routed over it at `time`. */
export function useTreeAt(run: Run, diagram: Diagram, session: number, time: number): boolean[] {
  const trees = useMemo(() => run.trees.filter((_, flow) => run.data.flows[flow].session === session), [run, session]);
  const since = trees.reduce((latest, tree) => Math.max(latest, tree.sameSince(time)), 0);
  return useMemo(
    () =>
      crossedBy(
        trees.flatMap((tree) => tree.linksAt(since)),
        diagram,
      ),
    [trees, diagram, since],
  );
}
