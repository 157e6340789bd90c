import { groups, range, sum } from 'd3-array';
import { reverseOf } from '../../../core/network.ts';
import type { PageData, PageNode } from '../../data/page-data.ts';
import { formatNumber } from '../format.ts';

/** One node of the network, or several that are drawn as one. */
export interface Place {
  readonly label: string;
  readonly role: PageNode['role'] | 'cell';
  readonly nodes: readonly number[];
  /** For a medium, which has no nodes. */
  readonly cells?: readonly number[];
}

/** All the links between two places. `links` go from `from` to `to`; each one's way back is its `reverseOf`. */
export interface Bundle {
  readonly from: number;
  readonly to: number;
  readonly links: readonly number[];
  /** In a cell, the line from its medium to the access point or to stations. */
  readonly kind?: 'antenna' | 'radio';
}

export interface Diagram {
  readonly places: readonly Place[];
  readonly bundles: readonly Bundle[];
  /** What was left out, in words. */
  readonly omission: string;
  /** Whether it is drawn as a map, and not as a tree from left to right. */
  readonly isMap: boolean;
}

/** Groups are folded until the drawing has no more places than this. */
const COMFORTABLE = 20;
/** Beyond this the drawing is too large to read, and the layout slow. */
const MOST_PLACES = 70;
const MOST_ON_MAP = 1500;
const MOST_LEAVES = 5;

/** Hops from the nearest sender. The drawing runs left to right in this order. */
function depths({ nodes, links }: PageData): number[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { from, to } of links) neighbours[from].push(to);
  const depth = nodes.map(({ role }) => (role === 'sender' ? 0 : Infinity));
  const queue = range(nodes.length).filter((node) => depth[node] === 0);
  for (const node of queue) {
    for (const next of neighbours[node].filter((other) => depth[other] === Infinity)) {
      depth[next] = depth[node] + 1;
      queue.push(next);
    }
  }
  return depth;
}

/** The nodes of one role and group, among `among`, that `keyOf` does not tell apart. */
function setsOf(nodes: readonly PageNode[], among: number[], keyOf: (node: number) => unknown): number[][] {
  return groups(among, (node) => `${nodes[node].role} ${keyOf(node)} ${nodes[node].group}`).map(([, set]) => set);
}

/** A large group is always one place; a small one only in a crowded drawing. */
function foldGroups({ nodes, links }: PageData): Place[] {
  const all = range(nodes.length);
  const isLarge = (set: readonly number[]): boolean => set.length > 2 * MOST_LEAVES;
  const isCrowded =
    sum(
      setsOf(nodes, all, () => ''),
      (set) => (isLarge(set) ? 1 : set.length),
    ) > COMFORTABLE;
  const placesOf = (set: number[]): Place[] => {
    const { group, role } = nodes[set[0]];
    const folds = isLarge(set) || (isCrowded && set.length > 1);
    if (folds) return [{ label: `${group} ×${formatNumber(set.length)}`, role, nodes: set }];
    return set.map((node) => ({ label: nodes[node].name, role, nodes: [node] }));
  };
  const isRouter = (node: number): boolean => nodes[node].role === 'router';
  const routers = setsOf(nodes, all.filter(isRouter), () => '').flatMap(placesOf);
  const routerPlace = new Map(routers.flatMap((place, index) => place.nodes.map((node) => [node, index])));
  // Hosts stay with their own routers, so that a tree is drawn as a tree.
  const attachment = new Map(links.map(({ from, to }) => [from, routerPlace.get(to)]));
  const hosts = setsOf(
    nodes,
    all.filter((node) => !isRouter(node)),
    (node) => attachment.get(node),
  );
  return [...routers, ...hosts.flatMap(placesOf)];
}

/** Hosts that were declared one by one, but hang off the same router, become one place. */
function foldLeaves({ nodes: all, links }: PageData, places: readonly Place[]): Place[] {
  const neighbour = new Map(links.map(({ from, to }) => [from, to]));
  const keyOf = ({ role, nodes }: Place, index: number): string | number =>
    role === 'router' || nodes.length > 1 ? index : `${role} ${neighbour.get(nodes[0])}`;
  return groups(places, keyOf).flatMap(([, set]) => {
    if (set.length <= MOST_LEAVES) return set;
    const { role } = set[0];
    const { group } = all[set[0].nodes[0]];
    const isOneGroup = set.every(({ nodes }) => all[nodes[0]].group === group);
    return [
      {
        label: isOneGroup ? `${group} ×${set.length}` : `${group} + ${formatNumber(set.length - 1)} more`,
        role,
        nodes: set.flatMap(({ nodes }) => nodes),
      },
    ];
  });
}

/** The places on the flows' trees: the picked receiver's path, then whole paths for as long as they fit. */
function keepPaths(places: readonly Place[], placeOf: ReadonlyMap<number, Place>, paths: Iterable<number[]>): Place[] {
  const kept = new Set<Place | undefined>();
  for (const path of paths) {
    const added = new Set(path.map((node) => placeOf.get(node)).filter((place) => !kept.has(place)));
    if (kept.size === 0 || kept.size + added.size <= MOST_PLACES) for (const place of added) kept.add(place);
  }
  return places.filter((place) => kept.has(place));
}

/** A network of any size as a graph that is small enough to read. `paths` lists nodes, most wanted first. */
export function simplify(data: PageData, paths: Iterable<number[]>): Diagram {
  const onTree = new Set(data.flows.flatMap(({ tree }) => tree));
  const grouped = foldGroups(data);
  const isCrowded = grouped.length > COMFORTABLE;
  const folded = isCrowded ? foldLeaves(data, grouped) : grouped;
  const isMesh = isCrowded && data.links.some((_, link) => !onTree.has(link) && !onTree.has(reverseOf(link)));
  const hasPlaces = folded.filter(({ nodes }) => data.nodes[nodes[0]].place).length > 1;
  const isMap = (isMesh || hasPlaces) && folded.length <= MOST_ON_MAP;
  const hidesUnused = isMesh && !isMap;
  const used = new Set(hidesUnused ? [...onTree].flatMap((link) => [data.links[link].from, data.links[link].to]) : []);
  const all = folded.filter(({ nodes }) => !hidesUnused || nodes.some((node) => used.has(node)));
  const placeOf = new Map(all.flatMap((place) => place.nodes.map((node) => [node, place])));
  const places = all.length > MOST_PLACES && !isMap ? keepPaths(all, placeOf, paths) : all;
  const indexOf = new Map(places.flatMap(({ nodes }, index) => nodes.map((node) => [node, index])));
  const depth = depths(data);

  const bundles = new Map<string, { from: number; to: number; links: number[] }>();
  for (let link = 0; link < data.links.length; link += 2) {
    if (hidesUnused && !onTree.has(link) && !onTree.has(reverseOf(link))) continue;
    const ends = data.links[link];
    const backwards =
      onTree.has(link) === onTree.has(reverseOf(link)) ? depth[ends.from] > depth[ends.to] : !onTree.has(link);
    const [from, to] = (backwards ? [ends.to, ends.from] : [ends.from, ends.to]).map((node) => indexOf.get(node));
    if (from === undefined || to === undefined || from === to) continue;
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    const bundle = bundles.get(key) ?? { from, to, links: [] };
    bundle.links.push(backwards === (bundle.from === from) ? reverseOf(link) : link);
    bundles.set(key, bundle);
  }
  const missing = data.nodes.length - indexOf.size;
  const omission =
    missing === 0 ? '' : `${formatNumber(missing)} nodes are left out; the picked receiver’s path is not.`;
  return { places, bundles: [...bundles.values()], omission, isMap };
}
