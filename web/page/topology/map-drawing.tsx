import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { pressable } from '../controls/pressable.ts';
import { formatPercent, formatValue } from '../format.ts';
import { goToSection } from '../address.ts';
import { textWidth } from '../text-width.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { everOnTree, loadOf, useTreeAt } from './bundle-load.ts';
import { fitMap, type MapLayout, settle } from './lay-out-map.ts';
import { placeText } from './lay-out-topology.ts';
import type { Diagram } from './simplify.ts';

const TEXT_SIZE = 11;
const DOT = 4;
/** With more places than this, routers of full size would hide the lines between them. */
const DENSE = 200;

/** How far above or below its dot each label goes. Hosts come first, then the tree; one without room is left to its tooltip. */
function placeLabels({ places, bundles }: Diagram, layout: MapLayout, onTree: readonly boolean[]): Map<number, number> {
  const used = new Set(bundles.flatMap(({ from, to }, index) => (onTree[index] ? [from, to] : [])));
  const rank = (index: number): number => (places[index].role !== 'router' ? 0 : used.has(index) ? 1 : 2);
  const boxes = layout.places.map(({ x, y }) => ({ x, y, width: 2 * DOT, height: 2 * DOT }));
  const offsets = new Map<number, number>();
  for (const index of [...places.keys()].sort((a, b) => rank(a) - rank(b))) {
    const { x, y } = layout.places[index];
    const width = textWidth(placeText(places[index]), TEXT_SIZE, 550);
    const isFree = (offset: number): boolean =>
      boxes.every(
        (box) =>
          2 * Math.abs(box.x - x) >= box.width + width || 2 * Math.abs(box.y - y - offset) >= box.height + TEXT_SIZE,
      );
    const offset = [-12, 13].find(isFree) ?? (rank(index) === 0 ? -12 : undefined);
    if (offset === undefined) continue;
    offsets.set(index, offset);
    boxes.push({ x, y: y + offset, width: width + DOT, height: TEXT_SIZE });
  }
  return offsets;
}

/** A meshed network, whole: a dot for each place, by its coordinates where it has them. */
export function MapDrawing({ diagram, room, session }: { diagram: Diagram; room: number; session: number }): VNode {
  const { run, receiver, pickReceiver, pickLink } = useView();
  const { cursor } = useTimeline();
  const points = useMemo(() => settle(run.data, diagram), [diagram]);
  const layout = useMemo(() => fitMap(points, room), [points, room]);
  const onTree = useTreeAt(run, diagram, session, cursor);
  const labels = useMemo(() => placeLabels(diagram, layout, everOnTree(run, diagram, session)), [layout, session]);
  const receiverAt = useMemo(() => new Map(run.receivers.map(({ node, index }) => [node, index])), [run]);

  const bundles = diagram.bundles.map((bundle, index) => {
    const [from, to] = [layout.places[bundle.from], layout.places[bundle.to]];
    const path = `M${from.x},${from.y}L${to.x},${to.y}`;
    const { link, load, capacity, look } = loadOf(run, bundle, onTree[index], cursor);
    const show = (): void => {
      pickLink(link);
      goToSection('links');
    };
    return (
      <g
        class={`bundle ${look}`}
        {...(onTree[index] ? pressable(`Link ${run.linkName(link)}`, show) : { onClick: show })}
      >
        <title>{`${run.linkName(link)}: ${formatPercent(load, 0)} of ${formatValue(capacity, 'bps')}`}</title>
        <path class="pipe" d={path} />
        <path class="flow" d={path} stroke-width={onTree[index] ? 2 + 4 * load : 1 + 5 * load} />
      </g>
    );
  });
  const places = diagram.places.map((place, index) => {
    const { x, y } = layout.places[index];
    const member = receiverAt.get(place.nodes[0]);
    const isPicked = receiver !== undefined && place.nodes.includes(receiver.node);
    const pick = (): void => {
      if (!isPicked) pickReceiver(member as number);
      goToSection('inspector');
    };
    const size = place.role !== 'router' ? DOT + 1 : diagram.places.length > DENSE ? DOT / 2 : DOT;
    return (
      <g
        class={`place ${place.role} ${isPicked ? 'picked' : ''}`}
        transform={`translate(${x},${y})`}
        {...(member === undefined ? {} : pressable(`Inspect ${place.label}`, pick))}
      >
        <title>{`${place.label} (${place.role})`}</title>
        <rect x={-size} y={-size} width={2 * size} height={2 * size} rx={place.role === 'router' ? size : 1} />
        {labels.has(index) && (
          <text y={(labels.get(index) as number) + DOT} class="middle">
            {placeText(place)}
          </text>
        )}
      </g>
    );
  });
  const { width, height } = layout;
  return (
    <svg class="drawing topology map" viewBox={`0 0 ${width} ${height}`} style={{ minWidth: `${width}px` }}>
      {bundles.filter((_, index) => !onTree[index])}
      {bundles.filter((_, index) => onTree[index])}
      {places}
    </svg>
  );
}
