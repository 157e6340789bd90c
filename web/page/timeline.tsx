import { scaleLinear } from 'd3-scale';
import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import type { Marker } from '../chart/chart.ts';
import { formatValue } from './format.ts';
import type { Run } from './model/run.ts';

/** The moment and the span of the run that every view shows, in seconds. */
interface Timeline {
  readonly cursor: number;
  /** Whether the cursor keeps to the newest moment. */
  readonly following: boolean;
  readonly domain: readonly [from: number, to: number];
  readonly markers: readonly Marker[];
  readonly canZoomIn: boolean;
  readonly canZoomOut: boolean;
  scrub(time: number): void;
  zoomBy(factor: number): void;
}

const NARROWEST_SPAN = 2;
const LEAST_LIVE_SPAN = 20;

const TimelineContext = createContext<Timeline | undefined>(undefined);

export function useTimeline(): Timeline {
  return useContext(TimelineContext) as Timeline;
}

/** An unfinished run's axis grows in round jumps, so that charts neither creep nor start as a sliver. */
function axisEnd({ now, data }: Run): number {
  const [, rounded] = scaleLinear([0, Math.max(LEAST_LIVE_SPAN, now)], [0, 1])
    .nice(3)
    .domain();
  return Math.min(data.duration, rounded);
}

export function TimelineProvider({ run, children }: { run: Run; children: ComponentChildren }): VNode {
  const [chosen, setChosen] = useState<number | undefined>(undefined);
  const [zoom, setZoom] = useState<{ from: number; span: number } | undefined>(undefined);
  // A live run that starts over leaves the chosen moment and span in its future.
  if (chosen !== undefined && chosen > run.now) setChosen(undefined);
  if (zoom !== undefined && (zoom.from > run.now || zoom.span > axisEnd(run))) setZoom(undefined);
  const cursor = Math.min(chosen ?? Infinity, run.now);
  const end = axisEnd(run);
  const span = zoom?.span ?? end;
  const around = (time: number, width: number): number => Math.max(0, Math.min(end - width, time - width / 2));
  // A cursor that leaves the zoomed span turns the page.
  const pages = zoom === undefined ? 0 : Math.floor((cursor - zoom.from) / span);
  const inView = zoom !== undefined && cursor >= zoom.from && cursor <= zoom.from + span * (1 + 1e-9);
  const from = zoom === undefined ? 0 : inView ? zoom.from : around(zoom.from + (pages + 0.5) * span, span);

  const domain = useMemo(() => [from, from + span] as const, [from, span]);
  const markers = useMemo(
    () =>
      run.data.events.map(({ at, description }, index) => ({
        at,
        label: String(index + 1),
        description: `${formatValue(at, 's')}: ${description}`,
      })),
    [run],
  );
  const timeline: Timeline = {
    cursor,
    following: chosen === undefined,
    domain,
    markers,
    canZoomIn: span > NARROWEST_SPAN,
    canZoomOut: zoom !== undefined,
    scrub(time) {
      setChosen(time >= run.now ? undefined : Math.max(0, time));
      if (zoom) setZoom({ from: time < from || time > from + span ? around(time, span) : from, span });
    },
    zoomBy(factor) {
      const width = span / factor;
      setZoom(width >= end * 0.999 ? undefined : { from: around(cursor, width), span: width });
    },
  };
  return <TimelineContext.Provider value={timeline}>{children}</TimelineContext.Provider>;
}
