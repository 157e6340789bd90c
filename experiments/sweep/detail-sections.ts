// What a sweep's means hide: how figures are spread over the receivers, and how they went over time.
import { isDeepStrictEqual } from 'node:util';
import { type Descriptor, readerOf } from '../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { withCommas } from '../../core/units.ts';
import { type Marker, type Span, TIME_AXIS } from '../../web/chart/chart.ts';
import { distributionSteps, SHARE_AXIS } from '../../web/chart/distribution.ts';
import type { Figure, Line, Point } from '../../web/chart/figure.ts';
import { MOST_LABELLED_MARKERS } from '../../web/chart/keys.tsx';
import { SERIES_COLORS } from '../../web/chart/line.ts';
import { quantityText } from '../../web/quantity-text.ts';
import type { Section } from '../../web/study/study.ts';
import { hasCome } from '../metrics.ts';
import { eventText, itemsOf } from '../study/describe-network.ts';
import type { RunCatalog } from '../study/run-catalog.ts';
import { mean } from './estimate.ts';
import { measureOf } from './means-table.ts';
import { readQuantity } from './read-quantity.ts';
import { CURVE_NAMES, type SessionCurves } from './session-curves.ts';
import { bySetting, comparable } from './study-design.ts';
import { foundIn, type SessionMeans, sessionName, shownMetrics } from './sweep-means.ts';
import type { SweepState } from './sweep-state.ts';
import { valueTitle } from './varied-title.ts';

/** These keep a page quick to write and to open. */
const MOST_SEEDS = 30;
const MOST_RIVALS_IN_ALL = 100;
/** Fewer values than this are no distribution. */
const LEAST_VALUES = 3;

/** One session in one combination, as a line. */
interface Rival {
  readonly label: string;
  readonly means: SessionMeans;
  /** For each run that was read. */
  readonly curves: readonly SessionCurves[];
  readonly receivers: readonly object[];
}

function readRival(state: SweepState, means: SessionMeans, label: string): Rival {
  const runs = Array.from(state.finished(means.runs.slice(0, MOST_SEEDS)), ([, { curves, summary }]) => ({
    curves: curves[means.index],
    receivers: summary.receivers.filter((row) => row.session === means.session && hasCome(row)),
  }));
  return {
    label,
    means,
    curves: runs.map(({ curves }) => curves),
    receivers: runs.flatMap(({ receivers }) => receivers),
  };
}

/** As many as a figure tells apart, evenly spread, with the first and the last. */
function thinned<Item>(items: readonly Item[]): readonly Item[] {
  if (items.length <= SERIES_COLORS) return items;
  return Array.from(
    { length: SERIES_COLORS },
    (_, at) => items[Math.round((at * (items.length - 1)) / (SERIES_COLORS - 1))],
  );
}

function seedsText(rivals: readonly Rival[]): string {
  const counts = rivals.map(({ curves }) => curves.length);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return most === 1 ? 'one seed' : `${least < most ? `${least} to ${most}` : most} seeds`;
}

function curveOf({ curves }: Rival, name: (typeof CURVE_NAMES)[number]): Point[] {
  return (curves[0]?.[name] ?? []).map((_, bin) => {
    const values = curves.flatMap((curve) => curve[name][bin] ?? []);
    const band = curves.length > 1 && { low: Math.min(...values), high: Math.max(...values) };
    return { x: (bin + 0.5) * curves[0].step, y: mean(values), ...band };
  });
}

/** The warm-up and the events, where all the rivals have the same. */
function backgroundOf(rivals: readonly Rival[]): { spans: Span[]; markers: Marker[] } {
  const [first, ...others] = rivals.map(({ means }) => means.runs[0].combination.bundle.resolved);
  const shared = (key: string): unknown => others.every((one) => isDeepStrictEqual(one[key], first[key])) && first[key];
  const secondsOf = (time: unknown): number => readQuantity(String(time))?.value ?? 0;
  const warmup = secondsOf(shared('warmup'));
  return {
    spans: warmup > 0 ? [{ kind: 'warm-up', from: 0, to: warmup }] : [],
    markers: itemsOf(shared('events'))
      .map((event) => ({ at: secondsOf(event.at), text: eventText(event) }))
      .sort((a, b) => a.at - b.at)
      .map(({ at, text }, index) => ({
        at,
        label: String(index + 1),
        description: `${quantityText(at, 's')}: ${text}`,
      })),
  };
}

type LineOf = (rival: Rival, metric: Descriptor, style: Line['style'], points: Point[]) => Line;

function curveFigures(rivals: readonly Rival[], subject: string, lineOf: LineOf): Figure[] {
  const seeds = seedsText(rivals);
  const bands = seeds === 'one seed' ? '' : ' A band runs from the lowest seed to the highest.';
  const step = quantityText(rivals[0].curves[0]?.step, 's');
  return CURVE_NAMES.map((name): Figure => {
    const metric = SUMMARY_FIGURES.receivers.find((one) => one.name === name) as Descriptor;
    return {
      title: `${metric.label} over time: ${subject}`,
      x: TIME_AXIS,
      y: { label: metric.label, unit: metric.unit },
      ...backgroundOf(rivals),
      lines: rivals.map((rival) => lineOf(rival, metric, 'line', curveOf(rival, name))),
      caption: `Lines are means over the receivers and ${seeds}, in bins of ${step}.${bands}`,
    };
  }).filter(({ lines }) => lines.some(({ points }) => points.some(({ y }) => y > 0)));
}

function distributionFigures(rivals: readonly Rival[], subject: string, lineOf: LineOf): Figure[] {
  const shown = shownMetrics(rivals.map(({ means }) => means)).filter(
    ({ shown, better }) => shown === 'everywhere' && better,
  );
  return shown.flatMap((metric): Figure | [] => {
    const read = readerOf(metric.name.replace(/^highest\./, ''));
    const having = rivals.map((rival) => ({
      rival,
      sorted: Float64Array.from(rival.receivers.flatMap((row) => read(row) ?? [])).sort(),
    }));
    if (!having.some(({ sorted }) => sorted.length >= LEAST_VALUES && sorted[0] < sorted[sorted.length - 1])) return [];
    const isPartial = having.some(({ rival, sorted }) => sorted.length < rival.receivers.length);
    return {
      title: `${metric.label} over the receivers: ${subject}`,
      x: { label: metric.label, unit: metric.unit },
      y: SHARE_AXIS,
      lines: having.map(({ rival, sorted }) => lineOf(rival, metric, 'steps', distributionSteps(sorted))),
      caption: `Each line pools the receivers of ${seedsText(rivals)}${isPartial ? ', without those that lack the figure' : ''}.`,
    };
  });
}

function eventsOf([figure]: readonly Figure[]): string[] {
  const markers = figure?.markers ?? [];
  const texts = markers.map(({ label, description }) => `Event ${label}, at ${description}.`);
  return markers.length > 0 && markers.length <= MOST_LABELLED_MARKERS ? [texts.join(' ')] : [];
}

/** Each shows one setting at a time, with a line for each rival. `sessions` holds the means of each. */
export function detailSections(state: SweepState, sessions: readonly SessionMeans[][], catalog: RunCatalog): Section[] {
  const { vary } = state.plan.sweep;
  const [compared] = comparable(vary);
  const cases = compared?.cases.length ?? 1;
  const all = [...bySetting(sessions.flat(), vary, compared)];
  const most = Math.ceil(MOST_RIVALS_IN_ALL / (sessions.length * Math.min(SERIES_COLORS, cases)));
  const lineOf: LineOf = ({ label, means }, metric, style, points) => ({
    label: label || metric.label,
    style,
    points,
    sample: catalog.add(measureOf(metric, means), foundIn([means], metric.name)),
  });
  const settings = all.slice(0, most).map(([name, own]) => {
    const ofSessions = sessions.flatMap((means) => {
      const rivals = thinned(own.filter(({ index }) => index === means[0].index)).map((one) =>
        readRival(state, one, compared ? valueTitle(compared, one.values[compared.name]) : ''),
      );
      return rivals.length > 0 ? { rivals, subject: [sessionName(means), name].filter(Boolean).join(', ') } : [];
    });
    const [spread, curves] = [distributionFigures, curveFigures].map((figuresOf) =>
      ofSessions.flatMap(({ rivals, subject }) => figuresOf(rivals, subject, lineOf)),
    );
    return { name, spread, curves };
  });
  const limits = [
    all.length > most && `The menu has the first ${most} of ${withCommas(all.length)} settings.`,
    cases > SERIES_COLORS && `${SERIES_COLORS} of the ${withCommas(cases)} cases are drawn.`,
  ].filter((text) => text !== false);
  const section = (id: string, title: string, note: string, kind: 'spread' | 'curves'): Section[] => {
    const options = settings
      .map((one) => ({ name: one.name, figures: one[kind], footnotes: eventsOf(one[kind]) }))
      .filter(({ figures }) => figures.length > 0);
    return options.length > 0
      ? [{ id, title, shortTitle: title, notes: [note, ...limits], menu: { label: 'Setting', options } }]
      : [];
  };
  return [
    ...section(
      'distributions',
      'Distributions',
      'A line gives the share of receivers whose figure is at most that value.',
      'spread',
    ),
    ...section('over-time', 'Over time', 'Pick a line to open its runs.', 'curves'),
  ];
}
