import { Graph, layout } from '@dagrejs/dagre';
import { groups } from 'd3-array';
import type { TransitionNames } from '../../../core/transition-names.ts';
import { allStates, isWithin, staysInside } from '../../statechart/notation.ts';
import type { Statechart } from '../../statechart/statechart.ts';
import type { Point } from '../point.ts';
import { textWidth } from '../text-width.ts';
import { asLabel, linesSize, stateLines, type TextLine, transitionLines } from './statechart-text.ts';

export const PADDING = 10;
export const TITLE_HEIGHT = 30;
const LEAST_WIDTH = 64;
/** The dot that points at an initial state. No state's path ends in a dot. */
const START = 'start.';

interface Rectangle extends Point {
  readonly width: number;
  readonly height: number;
}

interface StateBox extends Rectangle {
  readonly state: Statechart;
  readonly lines: readonly TextLine[];
}

export interface Arrow {
  /** Empty for the arrow to an initial state. */
  readonly transitions: readonly TransitionNames[];
  readonly points: readonly Point[];
  readonly label: Rectangle;
  readonly lines: readonly TextLine[];
}

/** Outer boxes come before those within them, so the first is the whole. */
interface StatechartLayout {
  readonly boxes: readonly StateBox[];
  readonly arrows: readonly Arrow[];
}

function moved({ boxes, arrows }: StatechartLayout, by: Point): StatechartLayout {
  const move = <Shape extends Point>(shape: Shape): Shape => ({ ...shape, x: shape.x + by.x, y: shape.y + by.y });
  return {
    boxes: boxes.map(move),
    arrows: arrows.map((arrow) => ({ ...arrow, points: arrow.points.map(move), label: move(arrow.label) })),
  };
}

const cornerOf = ({ x, y, width, height }: Rectangle): Rectangle => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

function nearestOn({ x, y, width, height }: Rectangle, point: Point): Point {
  return { x: Math.max(x, Math.min(x + width, point.x)), y: Math.max(y, Math.min(y + height, point.y)) };
}

/** A smoothed line cuts its corners, so it needs a straight stretch to pass through its label. */
function throughLabel({ points, x, y, height }: Rectangle & { points: Point[] }): Point[] {
  const reach = (Math.sign(points[points.length - 1].y - points[0].y) * height) / 2;
  return points.flatMap((point) =>
    point.x === x && point.y === y ? [{ x, y: y - reach }, point, { x, y: y + reach }] : point,
  );
}

/** dagre places a state's children, which are laid out already, and routes the arrows between them. */
function layOutChildren(
  parent: Statechart,
  withActions: boolean,
): StatechartLayout & { width: number; height: number } {
  const inner = parent.children.map((child) => layOutStatechart(child, withActions));
  const childHolding = (path: string): string | undefined =>
    parent.children.find((one) => isWithin(path, one.path))?.path;
  const within = parent.children.flatMap(allStates).flatMap(({ transitions }) => transitions);
  const between = within.filter(
    (one) => !staysInside(one) && ![undefined, childHolding(one.source)].includes(childHolding(one.target)),
  );
  const edges = groups(between, ({ source, target }) => `${source}\n${target}`).map(([name, transitions]) => {
    const [v, w] = name.split('\n').map(childHolding) as [string, string];
    return { v, w, name, transitions, lines: asLabel(transitionLines(transitions, within, withActions)) };
  });
  const initial = parent.children.find(({ key }) => key === parent.initial);

  const graph = new Graph({ multigraph: true });
  // Regions have no arrows between them, so they share a rank: LR stacks them.
  graph.setGraph({ rankdir: parent.type === 'parallel' ? 'LR' : 'TB', nodesep: 16, edgesep: 8, ranksep: 26 });
  if (initial) graph.setNode(START, { width: 6, height: 6 });
  for (const { boxes } of inner) graph.setNode(boxes[0].state.path, { width: boxes[0].width, height: boxes[0].height });
  if (initial) edges.unshift({ v: START, w: initial.path, name: '', transitions: [], lines: [] });
  for (const { v, w, name, lines } of edges) {
    const { width, height } = linesSize(lines);
    graph.setEdge(v, w, lines.length === 0 ? {} : { width: width + 10, height: height + 4, labelpos: 'c' }, name);
  }
  layout(graph);

  const placed = inner.map((one) => moved(one, cornerOf(graph.node(one.boxes[0].state.path) as Rectangle)));
  const boxes = placed.flatMap((one) => one.boxes);
  const arrows = edges.map(({ v, w, name, transitions, lines }): Arrow => {
    const edge = graph.edge(v, w, name) as Rectangle & { points: Point[] };
    // An arrow from or to a state deeper down goes on from the outer box to that state's.
    const reach = (path: string | undefined, outer: string, end: Point): Point[] =>
      boxes.filter(({ state }) => state.path === path && path !== outer).map((box) => nearestOn(box, end));
    const points = [
      ...reach(transitions[0]?.source, v, edge.points[0]),
      ...throughLabel(edge),
      ...reach(transitions[0]?.target, w, edge.points[edge.points.length - 1]),
    ];
    return { transitions, points, lines, label: cornerOf(edge) };
  });
  const { width, height } = graph.graph() as Rectangle;
  return { width, height, boxes, arrows: [...placed.flatMap((one) => one.arrows), ...arrows] };
}

/** A state and all within it, with its top left corner at the origin. */
export function layOutStatechart(state: Statechart, withActions: boolean): StatechartLayout {
  const lines = stateLines(state, withActions);
  const text = linesSize(lines);
  const isUnframed = state.path === '' && lines.length === 0;
  const headWidth = Math.max(LEAST_WIDTH, Math.max(text.width, textWidth(state.key, 13, 600)) + 2 * PADDING);
  const headHeight = isUnframed ? 0 : TITLE_HEIGHT + (lines.length === 0 ? 0 : text.height + 6);
  const box = { x: 0, y: 0, state, lines };
  if (state.children.length === 0) return { boxes: [{ ...box, width: headWidth, height: headHeight }], arrows: [] };

  const children = layOutChildren(state, withActions);
  const width = Math.max(headWidth, children.width + 2 * PADDING);
  const { boxes, arrows } = moved(children, { x: (width - children.width) / 2, y: headHeight + 4 });
  return { boxes: [{ ...box, width, height: headHeight + 4 + children.height + PADDING }, ...boxes], arrows };
}
