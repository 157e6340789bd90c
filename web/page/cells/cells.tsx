import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { AIRTIME_USES } from '../../../core/records.ts';
import type { CellSummary } from '../../../results/summary.ts';
import { ALL_ZERO } from '../../data/series-format.ts';
import { shorten } from '../../shorten.ts';
import { LegendKey } from '../chart/figure.tsx';
import type { Line } from '../../chart/line.ts';
import { type ChartContent, TimeChart } from '../chart/time-chart.tsx';
import { countOf, formatPercent, formatValue } from '../format.ts';
import type { Run } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { USE_LOOKS } from './airtime-uses.ts';
import { SessionTable } from './session-table.tsx';
import { StationTable } from './station-table.tsx';

function chartsOf({ data, series }: Run, cell: number): (ChartContent & { height: number })[] {
  const { airtime, airtimeOf, collisions } = data.cells[cell];
  const all: Line = { ...series.points(airtime), label: 'all', color: 'var(--faint)', style: 'area' };
  const uses = AIRTIME_USES.flatMap((use, index): Line | [] =>
    airtimeOf[index] === ALL_ZERO ? [] : { ...series.points(airtimeOf[index]), ...USE_LOOKS[use] },
  );
  const crashes: Line = { ...series.points(collisions), label: '', color: USE_LOOKS.collisions.color, style: 'area' };
  return [
    { title: 'Airtime', unit: 'fraction', lines: [...uses, all], height: 220 },
    ...(collisions === ALL_ZERO ? [] : [{ title: 'Collisions', unit: 'a second', lines: [crashes], height: 130 }]),
  ];
}

function AirtimeBar({ airtime, airtimeOf, frames, collisionRate }: CellSummary): VNode {
  if (airtime === null) return <p class="hint">Nothing has been measured yet.</p>;
  const uses = AIRTIME_USES.map((use) => ({ ...USE_LOOKS[use], share: airtimeOf[use] ?? 0 })).filter(
    ({ share }) => share > 0,
  );
  const collided = collisionRate ? formatValue(collisionRate, 'fraction') : 'none';
  return (
    <div>
      <p>
        <strong>Busy for {formatPercent(airtime, 1)} of the time.</strong>
        {frames > 0 && ` Of ${countOf(frames, 'frame')}, ${collided} collided.`}
      </p>
      <div class="airtime-bar" aria-hidden="true">
        {uses.map(({ share, color }) => (
          <span style={{ width: `${100 * share}%`, background: color }} />
        ))}
      </div>
      <span class="legend">
        {uses.map(({ label, share, color }) => (
          <LegendKey label={`${label} ${formatValue(share, 'fraction')}`} color={color} />
        ))}
      </span>
    </div>
  );
}

/** What one cell's time went on, in all and over time, and each of its stations. */
export function Cells({ cells }: { cells: readonly CellSummary[] }): VNode {
  const { run, cell, pickCell } = useView();
  const charts = useMemo(() => chartsOf(run, cell), [run, cell]);
  const { name, accessPoint, stations } = cells[cell];
  const picker = cells.length > 1 && (
    <select aria-label="Cell" value={cell} onChange={({ currentTarget }) => pickCell(Number(currentTarget.value))}>
      {cells.map((one, index) => (
        <option value={index}>
          {shorten(one.name, 32)} ({formatPercent(one.airtime ?? NaN, 0)})
        </option>
      ))}
    </select>
  );
  const hint =
    'A cell sends one frame at a time, and is full at 100%. Airtime includes backoffs and collisions. A station’s is that of its unicast frames, since a broadcast frame serves many at once.';
  return (
    <Section id="cells" title="Wi-Fi airtime" hint={hint} controls={picker}>
      <div class="chart-grid">
        <div class="stack">
          <h3 class="subject">
            {name}: {countOf(stations, 'station')} at {accessPoint}
          </h3>
          <AirtimeBar {...cells[cell]} />
          <SessionTable cell={cell} />
          <StationTable key={cell} cell={cell} />
        </div>
        <div class="stack">
          {charts.map((chart) => (
            <TimeChart key={chart.title} {...chart} subject={name} />
          ))}
        </div>
      </div>
    </Section>
  );
}
