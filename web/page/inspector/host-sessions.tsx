import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Line, SERIES_COLORS, seriesColor } from '../../chart/line.ts';
import { TimeChart } from '../chart/time-chart.tsx';
import { formatValue } from '../format.ts';
import type { Receiver } from '../model/run.ts';
import { useView } from '../view.ts';

/** A host that receives in several sessions, such as a viewer who zaps, across all of them. */
export function HostSessions({ receiver }: { receiver: Receiver }): VNode | null {
  const { run, pickReceiver } = useView();
  const own = useMemo(() => run.receiversAt(receiver.node), [receiver]);
  const lines = useMemo(
    () =>
      own.slice(0, SERIES_COLORS).map((one, index): Line => ({
        ...run.series.points(one.rate),
        label: one.summary.session,
        color: seriesColor(index),
        style: 'area',
      })),
    [own],
  );
  // Several senders in one session are no channels.
  if (new Set(own.map(({ session }) => session)).size < Math.max(2, own.length)) return null;
  return (
    <div>
      <TimeChart title="Rate in each session" subject={receiver.name} unit="bps" lines={lines} height={120} />
      <div class="segmented wraps" role="group" aria-label="Its sessions">
        {own.map((one) => (
          <button aria-pressed={one === receiver} onClick={() => pickReceiver(one.index)}>
            {one.summary.session} <span class="muted">{formatValue(one.summary.activeTime, 's')}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
