import { Graph, layout } from '@dagrejs/dagre';
import { shorten } from '../../shorten.ts';
import type { Point } from '../point.ts';
import { textWidth } from '../text-width.ts';
import type { Bundle, Diagram, Place } from './simplify.ts';

export const PLACE_HEIGHT = 28;
export const CELL_HEIGHT = 52;
const LEAST_CELL_WIDTH = 92;
const CELL_PADDING = 38;
export const LEVEL_BADGE_WIDTH = 26;
/** With less room than this, a link's label takes two short lines, so that the receivers come into sight. */
const ROOMY_FROM = 640;
const SPACING = {
  roomy: { label: { width: 104, height: 30 }, radio: { width: 144, height: 30 }, ranksep: 28, padding: 24 },
  compact: { label: { width: 58, height: 36 }, radio: { width: 64, height: 48 }, ranksep: 12, padding: 12 },
};
const NO_LABEL = { width: 1, height: 1 };
const MARGIN = 8;

export interface TopologyLayout {
  readonly width: number;
  readonly height: number;
  readonly isCompact: boolean;
  /** Centres. */
  readonly places: readonly (Point & { readonly width: number })[];
  /** Each bundle runs level where its label is. */
  readonly bundles: readonly { readonly label: Point; readonly points: readonly Point[] }[];
}

export const placeText = ({ label }: Place): string => shorten(label, 26);

/** From left to right, stretched to `room` pixels where it is narrower. */
export function layOutTopology({ places, bundles }: Diagram, hasLevels: boolean, room: number): TopologyLayout {
  const isCompact = room < ROOMY_FROM;
  const { label: labelSize, radio, ranksep, padding } = isCompact ? SPACING.compact : SPACING.roomy;
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 16, edgesep: 8, ranksep, marginx: MARGIN, marginy: 2 * MARGIN });
  places.forEach((place, index) => {
    const badge = hasLevels && place.role === 'receiver' ? LEVEL_BADGE_WIDTH : 0;
    const text = textWidth(placeText(place), 12, 600);
    const size =
      place.role === 'cell'
        ? { width: Math.max(LEAST_CELL_WIDTH, text + CELL_PADDING), height: CELL_HEIGHT }
        : { width: text + padding + badge, height: PLACE_HEIGHT };
    graph.setNode(String(index), size);
  });
  const sizeOf = ({ kind }: Bundle): typeof labelSize =>
    kind === 'antenna' ? NO_LABEL : kind === 'radio' ? radio : labelSize;
  for (const bundle of bundles)
    graph.setEdge(String(bundle.from), String(bundle.to), { ...sizeOf(bundle), labelpos: 'c' });
  layout(graph);

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  const boxes = places.map((_, index) => graph.node(String(index)) as Point & { width: number });
  const centres = boxes.map(({ x }) => x);
  const [first, last] = [Math.min(...centres), Math.max(...centres)];
  const gain = last > first ? Math.max(0, Math.min(room - width, 0.6 * width)) : 0;
  // dagre puts the last of a node's children on top, and a reader looks for the first there.
  const stretch = ({ x, y }: Point): Point => ({
    x: x + (gain && (gain * (x - first)) / (last - first)),
    y: height - y,
  });
  const placed = boxes.map((box) => ({ ...stretch(box), width: box.width }));
  return {
    width: Math.max(1, width + gain),
    height: Math.max(1, height),
    isCompact,
    places: placed,
    bundles: bundles.map((bundle) => {
      const { from, to } = bundle;
      const edge = graph.edge(String(from), String(to)) as Point & { points: Point[] };
      const label = stretch(edge);
      const [start, end] = [placed[from], placed[to]];
      const sign = Math.sign(end.x - start.x);
      const level = (point: Point): Point[] =>
        point.x === label.x
          ? [-1, 1].map((side) => ({ ...point, x: point.x + side * sign * sizeOf(bundle).width * 0.45 }))
          : [point];
      const points = [
        { x: start.x + (sign * start.width) / 2, y: start.y },
        ...edge.points.slice(1, -1).map(stretch).flatMap(level),
        { x: end.x - (sign * end.width) / 2, y: end.y },
      ];
      return { label, points };
    }),
  };
}
