import { withCommas } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { Attributes } from './attributes.ts';
import { type Place, placeOf, writtenCoordinates } from './geography.ts';
import { plainText, quote } from './plain-text.ts';
import type { Remarks } from './remarks.ts';
import type { TopologyNode } from './topology.ts';

export interface Router {
  readonly name: string;
  readonly place: Place | undefined;
  readonly line: number;
  readonly attributes: Attributes;
}

/** Leaves room for the hosts that the scenario adds. */
const MOST_NODES = LIMITS.nodes - 1000;
/** Leaves room for the number that tells equal labels apart. */
const LONGEST_NAME = LIMITS.nameLength - 20;

/** Hands out names that are not taken: the wish itself, or else the wish and a number. */
export function nameGiver(taken: Iterable<string>): (wish: string) => string {
  const names = new Set(taken);
  const counts = new Map<string, number>();
  return (wish) => {
    let name = wish;
    let count = counts.get(wish) ?? 1;
    while (names.has(name)) name = `${wish} ${++count}`;
    counts.set(wish, count);
    names.add(name);
    return name;
  };
}

/** A router for each node, by the node's id. */
export function nameRouters(nodes: readonly TopologyNode[], remarks: Remarks): Map<string, Router> {
  if (nodes.length > MOST_NODES) {
    throw remarks.error(`its ${withCommas(nodes.length)} nodes are past the limit of ${withCommas(MOST_NODES)}`);
  }
  const labels = nodes.map(({ id, attributes }) => {
    const label = plainText(attributes.take('label', 'name') ?? '', LONGEST_NAME);
    return label || plainText(/^\d/.test(id) ? `node ${id}` : id, LONGEST_NAME) || 'node';
  });
  const freshName = nameGiver(labels);
  const used = new Set<string>();
  const routers = new Map<string, Router>();
  const renamed: string[] = [];
  const unreadable: string[] = [];
  nodes.forEach(({ id, line, attributes }, index) => {
    if (routers.has(id)) throw remarks.error(`an earlier node also has the id ${quote(id)}; give each its own`, line);
    const name = used.has(labels[index]) ? freshName(labels[index]) : labels[index];
    if (name !== labels[index]) renamed.push(name);
    used.add(name);
    const place = placeOf(attributes);
    if (place === undefined && writtenCoordinates(attributes).some(Boolean)) unreadable.push(`${name} on line ${line}`);
    routers.set(id, { name, place, line, attributes });
  });
  remarks.warnOf(renamed, 'nodes whose label was taken got a number');
  remarks.warnOf(unreadable, 'coordinates that are not a latitude and a longitude in degrees are ignored');
  return routers;
}
