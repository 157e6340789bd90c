import { curveBumpX, line } from 'd3-shape';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import { pressable } from '../controls/pressable.ts';
import { formatPercent, formatValue } from '../format.ts';
import { levelAt } from '../model/levels.ts';
import type { Receiver } from '../model/run.ts';
import { median } from '../model/spread.ts';
import type { Point } from '../point.ts';
import { goToSection } from '../address.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { broadcastsTo, loadOf, useTreeAt } from './bundle-load.ts';
import { CellDrawing } from './cell-drawing.tsx';
import { LEVEL_BADGE_WIDTH, PLACE_HEIGHT, placeText, type TopologyLayout } from './lay-out-topology.ts';
import type { Diagram } from './simplify.ts';

/** A wide drawing shrinks this far before it scrolls. */
const SMALLEST_SCALE = 0.7;
const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBumpX);

interface TopologyDrawingProps {
  readonly diagram: Diagram;
  readonly layout: TopologyLayout;
  /** The session whose tree stands out. */
  readonly session: number;
}

export function TopologyDrawing({ diagram, layout, session }: TopologyDrawingProps): VNode {
  const { run, receiver, pickReceiver, pickLink } = useView();
  const { cursor } = useTimeline();
  const onTree = useTreeAt(run, diagram, session, cursor);
  const receiversAt = useMemo(() => {
    // A host that receives in several sessions shows the chosen one.
    const chosenLast = run.receivers.toSorted((a, b) => Number(a.session === session) - Number(b.session === session));
    const byNode = new Map(chosenLast.map((one) => [one.node, one]));
    return diagram.places.map(({ nodes }) => nodes.flatMap((node): Receiver | [] => byNode.get(node) ?? []));
  }, [run, diagram, session]);

  const broadcastRates = useMemo(() => broadcastsTo(run, session), [run, session]);

  const bundles = diagram.bundles.map((bundle, index) => {
    const { label, points } = layout.bundles[index];
    const path = curve([...points]) ?? '';
    if (bundle.kind === 'antenna') {
      return (
        <g class={`bundle ${onTree[index] ? 'on-tree' : 'aside'}`}>
          <path class="flow" d={path} stroke-width={2} />
        </g>
      );
    }
    const isRadio = bundle.kind === 'radio';
    const { link, load, capacity, look } = loadOf(run, bundle, onTree[index], cursor);
    const isDown = capacity === 0;
    const broadcast = broadcastRates.get(link);
    const rate = formatValue(broadcast ? run.capacityAt(broadcast, cursor) : capacity, 'bps');

    const traffic = isRadio
      ? formatValue(run.series.at(run.data.links[link].rate, cursor), 'bps')
      : formatPercent(run.data.seriesEnd > 0 ? load : NaN, 0);
    const show = (): void => {
      pickLink(link);
      goToSection('links');
    };
    return (
      <g class={`bundle ${bundle.kind ?? ''} ${look}`} {...pressable(`Link ${run.linkName(link)}`, show)}>
        <title>{`${run.linkName(link)}, delay ${formatValue(run.data.links[link].delay, 's')}`}</title>
        <path class="pipe" d={path} />
        <path class="flow" d={path} stroke-width={isDown ? 1.5 : isRadio ? 3 : 2 + 6 * load} />
        <text x={label.x} y={label.y - 9} class="middle">
          <tspan class="strong">{isDown ? 'down' : traffic}</tspan>
          {!isDown && !layout.isCompact && <tspan class="muted">{` ${isRadio ? 'at' : 'of'} ${rate}`}</tspan>}
          {!isDown && layout.isCompact && (
            <tspan class="muted" x={label.x} y={label.y + 16}>
              {isRadio && 'at '}
              {rate}
            </tspan>
          )}
        </text>
      </g>
    );
  });

  const places = diagram.places.map((place, index) => {
    if (place.role === 'cell') return <CellDrawing place={place} at={layout.places[index]} />;
    const { x, y, width } = layout.places[index];
    const members = receiversAt[index];
    const layered = place.role === 'receiver' ? members.filter(({ level }) => level !== undefined) : [];
    const badge = layered.length > 0 ? LEVEL_BADGE_WIDTH : 0;
    const isPicked = receiver !== undefined && members.includes(receiver);
    const pick = (): void => {
      if (!isPicked) pickReceiver(members[0].index);
      goToSection('inspector');
    };
    const box = { width, height: PLACE_HEIGHT, rx: place.role === 'router' ? PLACE_HEIGHT / 2 : 6 };
    return (
      <g
        class={`place ${place.role} ${isPicked ? 'picked' : ''}`}
        transform={`translate(${x - width / 2},${y - PLACE_HEIGHT / 2})`}
        {...(members.length > 0 ? pressable(`Inspect ${place.label}`, pick) : {})}
      >
        <title>{`${place.label} (${place.role})`}</title>
        {place.nodes.length > 1 && <rect {...box} x={3} y={3} />}
        <rect {...box} />
        <text x={(width - badge) / 2 + (badge && 2)} y={18} class="middle">
          {placeText(place)}
        </text>
        {badge > 0 && (
          <g class="level-badge" transform={`translate(${width - badge},5)`}>
            <rect width={badge - 5} height={18} rx={4} />
            <text x={(badge - 5) / 2} y={13} class="middle">
              {median(layered.map((member) => levelAt(run, member, cursor))) || '–'}
            </text>
          </g>
        )}
      </g>
    );
  });
  const { width, height } = layout;
  return (
    <svg
      class="drawing topology"
      viewBox={`0 0 ${width} ${height}`}
      style={{ maxWidth: `${width}px`, minWidth: `${width * SMALLEST_SCALE}px` }}
    >
      {/* The tree goes on top where links meet. */}
      {bundles.filter((_, index) => !onTree[index])}
      {bundles.filter((_, index) => onTree[index])}
      {places}
    </svg>
  );
}
