import { max } from 'd3-array';
import type { Chart, Framing } from './chart.ts';
import { countsThings, type Line } from './line.ts';
import { isLogarithmic, type Scale, scaleFor, type Tick, ticksOf, unitOf, xExtent, yExtent } from './scales.ts';
import { roomFor, wrapText } from './wrap-text.ts';

export const PLOT_MARGIN = { left: 44, right: 12, top: 22, bottom: 22 } as const;
export const AXIS_TEXT = 11;
export const LABEL_TEXT = 12;
export const TEXT_ROW = 14;
const PIXELS_PER_TICK = { across: 76, up: 30 };
/** Between the marks of one category. */
const LANE = 11;
const ROW_PADDING = 6;
const WIDEST_NAMES = 0.36;

export interface Room {
  readonly width: number;
  /** A chart of categories takes the height that its rows need. */
  readonly height: number;
  /** A file stands alone, so it names both axes in full. */
  readonly isFile?: boolean;
}

export interface Row {
  readonly top: number;
  readonly height: number;
  readonly name: readonly string[];
}

/** Where everything goes, in pixels. */
export interface Layout extends Required<Room> {
  readonly box: { readonly left: number; readonly right: number; readonly top: number; readonly bottom: number };
  /** Those that are not hidden. */
  readonly lines: readonly Line[];
  /** With `rows` it is `y` that runs across, and `x` has no use. */
  readonly x: Scale;
  readonly y: Scale;
  readonly rows?: readonly Row[];
  readonly bottomTicks: readonly Tick[];
  readonly leftTicks: readonly Tick[];
  /** Each as lines of text. */
  readonly bottomLabel: readonly string[];
  readonly leftLabel: readonly string[];
  place(line: Line, x: number, y: number): readonly [across: number, down: number];
}

const acrossCount = (width: number): number => Math.max(2, Math.floor(width / PIXELS_PER_TICK.across));

/** Every other one is left out while they would touch. */
export function ticksAcross(scale: Scale, unit: string | undefined): Tick[] {
  const [left, right] = scale.range();
  let ticks = ticksOf(scale, unit, acrossCount(right - left), true);
  const touches = ({ value, text }: Tick, index: number): boolean =>
    index > 0 && scale(value) - scale(ticks[index - 1].value) < 1.2 * roomFor(text, AXIS_TEXT);
  while (ticks.some(touches)) ticks = ticks.filter((_, index) => index % 2 === 0);
  return ticks;
}

/** A logarithmic scale has no place for 0 or less, which then lies on the axis. */
const placeOn = (scale: Scale, value: number): number =>
  value <= 0 && isLogarithmic(scale) ? scale.range()[0] : scale(value);

/** Room for half of the last tick's text. */
const overhang = (ticks: readonly Tick[]): number =>
  Math.max(PLOT_MARGIN.right, roomFor(ticks.at(-1)?.text ?? '', AXIS_TEXT) / 2);

function inRows(chart: Chart, lines: readonly Line[], { width, isFile = false }: Room, framing: Framing): Layout {
  const names = (chart.categories ?? []).map((name) => wrapText(name, WIDEST_NAMES * width, LABEL_TEXT));
  const left = 16 + (max(names.flat(), (text) => roomFor(text, LABEL_TEXT)) ?? 0);
  const top = 6;
  let bottom = top;
  const rows = names.map((name) => {
    const height = 2 * ROW_PADDING + Math.max(name.length * TEXT_ROW, lines.length * LANE);
    return { name, height, top: (bottom += height) - height };
  });
  const extent = yExtent(chart, lines, [0, rows.length]);
  const y = scaleFor(chart.y, extent, acrossCount(width - left), framing.y).range([left, width]);
  const right = width - overhang(ticksAcross(y, chart.y.unit));
  y.range([left, right]);
  const bottomLabel = wrapText(chart.y.label, right - left, LABEL_TEXT);
  return {
    width,
    height: bottom + PLOT_MARGIN.bottom + bottomLabel.length * TEXT_ROW + 4,
    isFile,
    box: { left, right, top, bottom },
    lines,
    x: scaleFor(chart.x, [0, rows.length], 1, [0, rows.length]),
    y,
    rows,
    bottomTicks: ticksAcross(y, chart.y.unit),
    leftTicks: [],
    bottomLabel,
    leftLabel: [],
    place: (line, row, value) => [
      placeOn(y, value),
      rows[row].top + rows[row].height / 2 + LANE * (lines.indexOf(line) - (lines.length - 1) / 2),
    ],
  };
}

export function layOutChart(chart: Chart, room: Room, framing: Framing = {}): Layout {
  const lines = chart.lines.filter(({ label }) => !framing.hidden?.includes(label));
  if (chart.categories) return inRows(chart, lines, room, framing);
  const { width, isFile = false } = room;
  const [top, bottom] = [PLOT_MARGIN.top, room.height - PLOT_MARGIN.bottom];
  const x = scaleFor(chart.x, xExtent(chart, chart.lines), acrossCount(width), framing.x);
  const count = Math.max(2, Math.round((bottom - top) / PIXELS_PER_TICK.up));
  const y = scaleFor(chart.y, yExtent(chart, lines, x.domain() as [number, number]), count, framing.y);
  y.range([bottom, top]);
  const unit = unitOf(y, chart.y.unit);
  const isWhole = unit.size === 1 && y.domain()[1] - y.domain()[0] >= 1 && lines.every(countsThings);
  const leftTicks = ticksOf(y, chart.y.unit, count, false).filter(({ value }) => !isWhole || Number.isInteger(value));

  const name = isFile || !chart.title.startsWith(chart.y.label) ? chart.y.label : '';
  const unitName = isLogarithmic(y) || unit.label === name.toLowerCase() ? '' : unit.label;
  const label = name && unitName ? `${name} (${unitName})` : name || unitName;
  const leftLabel = isFile ? wrapText(label, room.height - 8, LABEL_TEXT) : [label];
  const widest = max(leftTicks, ({ text }) => roomFor(text, AXIS_TEXT)) ?? 0;
  const left = isFile ? leftLabel.length * TEXT_ROW + widest + 16 : Math.max(PLOT_MARGIN.left, widest + 9);
  x.range([left, Math.max(left + 1, width - PLOT_MARGIN.right)]);
  // Charts over time are stacked on a page, and keep one margin so that they line up.
  const isNamed = isFile || chart.x.label !== 'Time';
  if (isNamed) x.range([left, Math.max(left + 1, width - overhang(ticksAcross(x, chart.x.unit)))]);
  const right = x.range()[1];
  const bottomLabel = isNamed ? wrapText(chart.x.label, right - left, LABEL_TEXT) : [];
  return {
    width,
    height: room.height + (isNamed ? bottomLabel.length * TEXT_ROW + 4 : 0),
    isFile,
    box: { left, right, top, bottom },
    lines,
    x,
    y,
    bottomTicks: ticksAcross(x, chart.x.unit),
    leftTicks,
    bottomLabel,
    leftLabel,
    place: (_, across, up) => [placeOn(x, across), placeOn(y, up)],
  };
}
