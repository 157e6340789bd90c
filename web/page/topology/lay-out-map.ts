import { extent, mean } from 'd3-array';
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import type { PageData } from '../../data/page-data.ts';
import type { Point } from '../point.ts';
import type { Diagram } from './simplify.ts';

/** A small network fits a phone, and a larger one scrolls there. */
const LEAST_WIDTH = { few: 280, many: 640 };
const FEW_PLACES = 20;
const MOST_HEIGHT = 620;
const MARGIN = { x: 56, y: 28 };
/** The side of the square in which the forces work. */
const FIELD = 800;
const LINK_LENGTH = 36;
const TICKS = 250;

export interface MapLayout {
  readonly width: number;
  readonly height: number;
  readonly places: readonly Point[];
}

const span = (values: readonly number[]): [number, number] => extent(values) as [number, number];

/** East is to the right, and a network across the date line stays in one piece. */
function project(places: readonly (readonly [number, number] | undefined)[]): (Point | undefined)[] {
  const known = places.filter((place) => place !== undefined);
  if (known.length < 2) return [];
  const longitudes = known.map(([, longitude]) => (longitude + 360) % 360).sort((a, b) => a - b);
  const gaps = longitudes.map((longitude, index) => (longitude - (longitudes.at(index - 1) as number) + 360) % 360);
  const west = longitudes[gaps.indexOf(Math.max(...gaps))];
  const narrowing = Math.cos(((mean(known, ([latitude]) => latitude) as number) * Math.PI) / 180);
  const points = places.map(
    (place) => place && { x: narrowing * ((((place[1] + 360) % 360) - west + 360) % 360), y: -place[0] },
  );
  const [xs, ys] = (['x', 'y'] as const).map((axis) => span(points.flatMap((point) => point?.[axis] ?? [])));
  const scale = FIELD / Math.max(xs[1] - xs[0], ys[1] - ys[0]);
  if (scale === Infinity) return [];
  return points.map(
    (point) => point && { x: scale * (point.x - (xs[0] + xs[1]) / 2), y: scale * (point.y - (ys[0] + ys[1]) / 2) },
  );
}

/** A place with coordinates stays there. The others settle near their neighbours, alike in every browser's run. */
export function settle({ nodes }: PageData, { places, bundles }: Diagram): Point[] {
  const fixed = project(places.map((place) => nodes[place.nodes[0]]?.place));
  const bodies = places.map((_, index): SimulationNodeDatum => ({ fx: fixed[index]?.x, fy: fixed[index]?.y }));
  const isFree = fixed.length === 0;
  forceSimulation(bodies)
    .force(
      'links',
      forceLink(bundles.map(({ from, to }) => ({ source: from, target: to })))
        .distance(LINK_LENGTH)
        .strength(isFree ? 0.7 : 1),
    )
    .force(
      'apart',
      forceManyBody()
        .strength(isFree ? -120 : -20)
        .distanceMax(isFree ? Infinity : 3 * LINK_LENGTH),
    )
    .force('room', forceCollide(8))
    .force('x', forceX().strength(isFree ? 0.02 : 0))
    .force('y', forceY().strength(isFree ? 0.06 : 0))
    .stop()
    .tick(TICKS);
  return bodies.map(({ x = 0, y = 0 }) => ({ x, y }));
}

export function fitMap(points: readonly Point[], room: number): MapLayout {
  const width = Math.max(LEAST_WIDTH[points.length > FEW_PLACES ? 'many' : 'few'], room);
  const [[left, right], [top, bottom]] = [span(points.map(({ x }) => x)), span(points.map(({ y }) => y))];
  const scale = Math.min(
    (width - 2 * MARGIN.x) / (right - left || 1),
    (MOST_HEIGHT - 2 * MARGIN.y) / (bottom - top || 1),
  );
  return {
    width,
    height: scale * (bottom - top) + 2 * MARGIN.y,
    places: points.map(({ x, y }) => ({
      x: width / 2 + scale * (x - (left + right) / 2),
      y: MARGIN.y + scale * (y - top),
    })),
  };
}
