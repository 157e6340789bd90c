import type { VNode } from 'preact';
import { shorten } from '../../shorten.ts';
import { formatValue } from '../format.ts';
import type { OutcomeRow } from './outcome-row.ts';
import { BAR_HEIGHT, RateBar } from './rate-bar.tsx';

const [LABELS, BARS, VALUES] = [220, 400, 170];
const ROW = BAR_HEIGHT + 6;

/** The table's bars as one drawing, for saving. The page itself shows the table. */
export function OutcomeDrawing({ rows, end }: { rows: readonly OutcomeRow[]; end: number }): VNode {
  return (
    <svg class="drawing for-saving" viewBox={`0 0 ${LABELS + BARS + VALUES} ${rows.length * ROW}`} aria-hidden="true">
      {rows.map((row, index) => (
        <g transform={`translate(${LABELS},${index * ROW})`}>
          <text x={-LABELS} y={18}>
            {shorten(row.label, 32)}
          </text>
          <RateBar row={row} end={end} width={BARS} />
          <text x={BARS + 12} y={18}>
            {formatValue(row.throughput.value, 'bps')} of {formatValue(row.capacity, 'bps')}
          </text>
        </g>
      ))}
    </svg>
  );
}
