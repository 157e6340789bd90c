import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SeriesRef } from '../data/page-data.ts';
import { type Line, SERIES_COLORS, seriesColor } from '../chart/line.ts';
import { type ChartContent, TimeChart } from './chart/time-chart.tsx';
import { usePages } from './controls/pager.tsx';
import { formatValue } from './format.ts';
import { groupReceivers } from './model/groups.ts';
import { levelSteps } from './model/levels.ts';
import { outagesInTrees } from './model/outages.ts';
import type { Receiver, Run } from './model/run.ts';
import { spread } from './model/spread.ts';
import { Section } from './section.tsx';
import { useTimeline } from './timeline.tsx';
import { useView } from './view.ts';

const EVENTS_PER_PAGE = 8;
const BANDS =
  'A line is a group’s median, and its band holds the middle 80% of the members; for loss it reaches the worst.';

function chartsOf(run: Run): ChartContent[] {
  const groups = groupReceivers(run, run.audience, SERIES_COLORS);
  const linesOf = (seriesOf: (receiver: Receiver) => SeriesRef | undefined, isLevel = false, top?: number): Line[] =>
    groups.flatMap(({ label, members }, index): Line[] => {
      const series = members.flatMap((member) => seriesOf(member) ?? []);
      if (series.length === 0) return [];
      const until = Math.min(run.now, run.data.flows[members[0].flow].stop);
      const look = { label, color: seriesColor(index), style: isLevel ? 'steps' : 'line' } as const;
      if (isLevel && members.length === 1) return [{ ...look, ...levelSteps(run, members[0]), until }];
      return [{ ...look, ...spread(run, series, top) }];
    });
  const spans = outagesInTrees(run);
  return [
    { title: 'Level', unit: 'level', lines: linesOf(({ level }) => level, true) },
    { title: 'Rate received', unit: 'bps', lines: linesOf(({ rate }) => rate) },
    { title: 'Loss', unit: 'fraction', lines: linesOf(({ loss }) => loss, false, 1) },
    { title: 'One-way delay', unit: 's', lines: linesOf(({ delay }) => delay) },
  ]
    .filter(({ lines }) => lines.length > 0)
    .map((chart) => ({ ...chart, spans, caption: chart.lines.some(({ low }) => low) ? BANDS : undefined }));
}

function Events(): VNode | null {
  const { markers, scrub } = useTimeline();
  const [shown, pager] = usePages('events', markers, EVENTS_PER_PAGE);
  if (markers.length === 0) return null;
  return (
    <div class="events">
      <ol aria-label="Scenario events">
        {shown.map(({ at, label, description }) => (
          <li>
            <button class="link" onClick={() => scrub(at)}>
              <span class="badge">{label}</span>
              {description}
            </button>
          </li>
        ))}
      </ol>
      {pager}
    </div>
  );
}

/** Every receiver's level, rate, loss and delay, by group. */
export function OverTime(): VNode {
  const { run } = useView();
  const charts = useMemo(() => chartsOf(run), [run]);
  const hasBands = charts.some(({ lines }) => lines.some(({ low }) => low !== undefined));
  const bins = `Bins of ${formatValue(run.data.interval, 's')}.`;
  const warmup = run.data.summary.warmup > 0 ? ' The warm-up is shaded, and its peaks may be cut off.' : '';
  const bands = hasBands
    ? `${BANDS} Both leave out members that lack the figure just then, such as the delay in an outage. `
    : '';
  return (
    <Section
      id="over-time"
      title="Over time"
      hint={`${bands}${bins}${warmup} Drag across a chart to move through the run.`}
    >
      <div class="chart-grid fills">
        {charts.map((chart) => (
          <TimeChart key={chart.title} {...chart} subject={run.data.summary.name} />
        ))}
      </div>
      <Events />
    </Section>
  );
}
