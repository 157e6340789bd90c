import type { PageEndpoint, PageFlow } from '../../data/page-data.ts';
import { type Line, REFERENCE_COLOR, seriesColor } from '../../chart/line.ts';
import type { ChartContent } from '../chart/time-chart.tsx';
import { standstillsOf } from '../model/bad-moments.ts';
import { levelSteps } from '../model/levels.ts';
import { outagesOnPath } from '../model/outages.ts';
import { pathCapacity } from '../model/path-capacity.ts';
import type { Receiver, Run } from '../model/run.ts';

export function receiverCharts(run: Run, receiver: Receiver): ChartContent[] {
  const until = Math.min(run.now, run.data.flows[receiver.flow].stop);
  const own = { color: seriesColor(0), until };
  const reference = { color: REFERENCE_COLOR, reference: true, style: 'steps', until } as const;
  const capacity = pathCapacity(run, receiver);
  const { levelRates } = run.data.sessions[receiver.session];
  const fitting = Array.from(capacity.y, (rate) => levelRates.filter((needed) => needed <= rate).length);
  const levels: Line[] = [
    { ...own, ...levelSteps(run, receiver), label: 'taken', style: 'steps' },
    ...(levelRates.length > 0 ? [{ ...reference, x: capacity.x, y: fitting, label: 'fits the empty path' }] : []),
  ];
  const rates: Line[] = [
    { ...own, ...run.series.points(receiver.rate), label: 'received' },
    { ...reference, ...capacity, label: 'path capacity' },
  ];
  const loss: Line = { ...run.series.points(receiver.loss), label: '', color: 'var(--bad)', style: 'area' };
  const spans = [...outagesOnPath(run, receiver), ...standstillsOf(run, receiver)];
  return [
    ...(receiver.level === undefined ? [] : [{ title: 'Level', unit: 'level', lines: levels }]),
    { title: 'Rate', unit: 'bps', lines: rates },
    { title: 'Loss', unit: 'fraction', lines: [loss] },
    { title: 'One-way delay', unit: 's', lines: [{ ...own, ...run.series.points(receiver.delay), label: '' }] },
  ].map((chart) => ({ ...chart, spans }));
}

/** A sender has little to show but what its protocol plots. */
export function senderCharts(run: Run, flow: PageFlow): ChartContent[] {
  const { rate } = flow.sender;
  return [
    { title: 'Rate sent', unit: 'bps', lines: [{ ...run.series.points(rate), label: '', color: seriesColor(0) }] },
    ...protocolCharts(run, flow, flow.sender),
  ];
}

/** The protocol's own plots, as far as this host drew in them. */
export function protocolCharts(run: Run, { session, stop }: PageFlow, endpoint: PageEndpoint): ChartContent[] {
  const until = Math.min(run.now, stop);
  return Object.entries(run.data.sessions[session].plots)
    .map(([name, { title, unit, style = 'steps' }]) => {
      const lines = endpoint.plots
        .filter(({ plot }) => plot === name)
        .map((one, index): Line => ({
          ...run.series.plot(one),
          label: one.line,
          color: seriesColor(index),
          style,
          until,
        }));
      return { title, unit, lines };
    })
    .filter(({ lines }) => lines.length > 0);
}
