import { greatest } from 'd3-array';
import type { VNode } from 'preact';
import { pressable } from '../controls/pressable.ts';
import { formatPercent } from '../format.ts';
import { goToSection } from '../address.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { NEARLY_FULL } from './bundle-load.ts';
import { CELL_HEIGHT, placeText, type TopologyLayout } from './lay-out-topology.ts';
import type { Place } from './simplify.ts';

const INSET = 10;
const WAVES = 'M-6,-4a8.5,8.5 0 0 1 12,0M-3.2,-1a4.5,4.5 0 0 1 6.4,0M0,2.4h0.01';

/** A cell's medium, with its airtime at the cursor. Of several cells it shows the busiest. */
export function CellDrawing({ place, at }: { place: Place; at: TopologyLayout['places'][number] }): VNode {
  const { run, pickCell } = useView();
  const { cursor } = useTimeline();
  const airtimeOf = (cell: number): number => run.series.at(run.data.cells[cell].airtime, cursor);
  const cell = greatest(place.cells ?? [], (one) => airtimeOf(one) || 0) as number;
  const airtime = airtimeOf(cell);
  const { x, y, width } = at;
  const track = { x: INSET, y: CELL_HEIGHT - 11, height: 4, rx: 2 };
  const show = (): void => {
    pickCell(cell);
    goToSection('cells');
  };
  return (
    <g
      class={`place cell ${airtime >= NEARLY_FULL ? 'full' : ''}`}
      transform={`translate(${x - width / 2},${y - CELL_HEIGHT / 2})`}
      {...pressable(`Cell ${place.label}`, show)}
    >
      <title>{`${place.label} (Wi-Fi cell)`}</title>
      <rect width={width} height={CELL_HEIGHT} rx={12} />
      <path class="waves" d={WAVES} transform={`translate(${INSET + 6},15)`} />
      <text x={INSET + 17} y={18}>
        {placeText(place)}
      </text>
      <text class="airtime" x={INSET} y={34}>
        {formatPercent(airtime, 0)} airtime
      </text>
      <g>
        <rect class="track" {...track} width={width - 2 * INSET} />
        <rect class="used" {...track} width={(width - 2 * INSET) * Math.min(1, airtime || 0)} />
      </g>
    </g>
  );
}
