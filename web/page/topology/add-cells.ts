import { groups } from 'd3-array';
import type { PageData } from '../../data/page-data.ts';
import { formatNumber } from '../format.ts';
import type { Bundle, Diagram, Place } from './simplify.ts';

/** Draws each cell's medium as a place of its own, between the access point and its stations. */
export function addCells({ links, cells, summary }: PageData, diagram: Diagram): Diagram {
  if (cells.length === 0) return diagram;
  const places = [...diagram.places];
  const bundles: Bundle[] = [];
  const media = new Map<string, { hub: number; spokes: Bundle[] }>();
  for (const bundle of diagram.bundles) {
    const hub = places[bundle.from].role === 'router' ? bundle.from : bundle.to;
    for (const [group, members] of groups(bundle.links, (link) => cells[links[link].cell ?? -1]?.group)) {
      const [part, key] = [{ ...bundle, links: members }, `${hub} ${group}`];
      if (group === undefined) bundles.push(part);
      else if (!media.get(key)?.spokes.push(part)) media.set(key, { hub, spokes: [part] });
    }
  }
  for (const { hub, spokes } of media.values()) {
    const all = spokes.flatMap((spoke) => spoke.links);
    const ids = [...new Set(all.map((link) => links[link].cell as number))];
    const label = ids.length > 1 ? `${cells[ids[0]].group} ×${formatNumber(ids.length)}` : summary.cells?.[ids[0]].name;
    const medium = places.push({ label, role: 'cell', nodes: [], cells: ids } as Place) - 1;
    const [from, to] = spokes.some((spoke) => spoke.from === hub) ? [hub, medium] : [medium, hub];
    bundles.push({ from, to, links: all, kind: 'antenna' });
    for (const spoke of spokes) bundles.push({ ...spoke, [spoke.from === hub ? 'from' : 'to']: medium, kind: 'radio' });
  }
  return { ...diagram, places, bundles };
}
