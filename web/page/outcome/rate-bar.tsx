import type { VNode } from 'preact';
import type { OutcomeRow } from './outcome-row.ts';

export const BAR_HEIGHT = 26;
const THICKNESS = 10;
const SLANT = 5;
const HISTOGRAM_BINS = 100;
const HISTOGRAM_HEIGHT = 13;

/** Throughput within its path's capacity. A group's bar is its median, under a histogram of its members. */
export function RateBar({ row, end, width }: { row: OutcomeRow; end: number; width: number }): VNode {
  const length = (rate: number): number => Math.min(1, rate / end) * width;
  const isGroup = row.members.length > 1;
  const top = isGroup ? BAR_HEIGHT - THICKNESS : (BAR_HEIGHT - THICKNESS) / 2;
  const counts = new Uint32Array(isGroup ? HISTOGRAM_BINS : 0);
  for (const { summary } of isGroup ? row.members : []) {
    if (summary.throughput === null) continue;
    counts[Math.min(HISTOGRAM_BINS - 1, Math.floor((summary.throughput / end) * HISTOGRAM_BINS))]++;
  }
  const fullest = Math.max(...counts);
  const binWidth = width / HISTOGRAM_BINS;
  const columns = Array.from(counts, (count, bin) => {
    const height = Math.max(2, (count / fullest) * HISTOGRAM_HEIGHT);
    return count === 0 ? '' : `M${bin * binWidth},${top - 2}v${-height}h${binWidth * 0.85}v${height}z`;
  });
  // A path that is wider than the scale has a break in it.
  const piece = (from: number, to: number): string =>
    `M${from},${top}H${to}l-${SLANT},${THICKNESS}H${Math.max(0, from - SLANT)}z`;
  const track =
    row.capacity > end
      ? piece(0, width - 5 * SLANT) + piece(width - 4 * SLANT, width - 3 * SLANT) + piece(width - 2 * SLANT, width)
      : `M0,${top}H${length(row.capacity)}v${THICKNESS}H0z`;
  return (
    <g>
      <path class="bar-track" d={track} />
      <rect class="bar" y={top} width={length(row.throughput.value ?? 0)} height={THICKNESS} />
      {isGroup && <path class="bar-histogram" d={columns.join('')} />}
    </g>
  );
}
