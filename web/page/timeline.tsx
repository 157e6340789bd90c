import { scaleLinear } from 'd3-scale';
import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useEffect, useMemo } from 'preact/hooks';
import type { Marker } from '../chart/chart.ts';
import { numbersIn, useAddress } from './address.ts';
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
  const [[time, setTime], [range, setRange]] = [useAddress('t'), useAddress('zoom')];
  const [[wanted], [start = NaN, width = NaN]] = [numbersIn(time), numbersIn(range)];
  // A live run that starts over leaves the chosen moment and span in its future.
  const chosen = wanted !== undefined && wanted >= 0 && wanted <= run.now ? wanted : undefined;
  const zoom =
    start >= 0 && start <= run.now && width > 0 && width <= axisEnd(run) ? { from: start, span: width } : undefined;
  useEffect(() => {
    if (chosen === undefined) setTime(undefined);
    if (zoom === undefined) setRange(undefined);
  }, [run]);
  const setZoom = (next: typeof zoom): void =>
    setRange(next && [next.from, next.span].map((end) => Number(end.toFixed(4))).join());
  const cursor = Math.min(chosen ?? Infinity, run.now);
  const end = axisEnd(run);
  const span = zoom?.span ?? end;
  const around = (middle: number, length: number): number => Math.max(0, Math.min(end - length, middle - length / 2));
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
    scrub(to) {
      setTime(to >= run.now ? undefined : String(Math.max(0, to)));
      if (zoom) setZoom({ from: to < from || to > from + span ? around(to, span) : from, span });
    },
    zoomBy(factor) {
      const next = span / factor;
      setZoom(next >= end * 0.999 ? undefined : { from: around(cursor, next), span: next });
    },
  };
  return <TimelineContext.Provider value={timeline}>{children}</TimelineContext.Provider>;
}
