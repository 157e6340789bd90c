import { type Markup, markup } from '../markup.ts';
import { shorten } from '../shorten.ts';
import type { Figure, Line, Point } from './figure.ts';
import { type Palette, PRINT_PALETTE } from './palette.ts';
import { intervalText } from './quantity-text.ts';
import { type Scale, scaleFor } from './scale.ts';

/** Narrow enough to be read on a phone, or in one column of a paper. */
const WIDTH = 460;
const PLOT = { left: 84, top: 40, width: 348, height: 200 };
const BOTTOM = PLOT.top + PLOT.height;
const LEGEND_LEFT = 30;
const LEGEND_TOP = BOTTOM + 62;
const LEGEND_ROW = 18;
/** A generous mean for 12px text. */
const LETTER_WIDTH = 6.8;

/** They tell lines apart in black and white. */
const SHAPES = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5l4 7.5h-8z',
  'm0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z',
  'm0 4.5l4-7.5h-8z',
];
export const DISTINCT_LINES = PRINT_PALETTE.lines.length;

const pixels = (value: number): number => Math.round(10 * value) / 10;
const left = (place: number): number => pixels(PLOT.left + place * PLOT.width);
const top = (place: number): number => pixels(BOTTOM - place * PLOT.height);

const shortened = (text: string, width: number): string => shorten(text, Math.max(2, Math.floor(width / LETTER_WIDTH)));

/** Places are in pixels. */
interface Spot {
  readonly x: number;
  readonly y: number;
  readonly bar?: readonly [number, number];
  readonly tip?: string;
  readonly isHollow?: boolean;
}

function drawLine(style: Line['style'], index: number, spots: readonly Spot[], palette: Palette): Markup {
  const colour = palette.lines[index % DISTINCT_LINES];
  const exists = (spot: Spot | undefined): boolean => Number.isFinite(spot?.y);
  const path = spots.flatMap(({ x, y }, at) => {
    if (!exists(spots[at])) return [];
    return !exists(spots[at - 1]) ? `M${x} ${y}` : style === 'steps' ? `H${x}V${y}` : `L${x} ${y}`;
  });
  const hollow = markup` fill="${palette.paper}" stroke="${colour}" stroke-width="1.4"`;
  const dashes = style === 'dashed' && markup` stroke-dasharray="6 4"`;
  const bars = spots.flatMap(({ x, bar }) => (bar ? `M${x - 3} ${bar[0]}h6m-3 0V${bar[1]}m-3 0h6` : []));
  const marks = (style === 'marks' || style === 'points' ? spots.filter(exists) : []).map(
    ({ x, y, tip, isHollow = false }) =>
      markup`<path d="M${x} ${y}${SHAPES[index % SHAPES.length]}"${isHollow && hollow}><title>${tip}</title></path>`,
  );
  return markup`<g stroke="${colour}" fill="none">${
    style !== 'points' && markup`<path stroke-width="1.6" stroke-linejoin="round"${dashes} d="${path}"/>`
  }${bars.length > 0 && markup`<path d="${bars}"/>`}</g><g fill="${colour}">${marks}</g>\n`;
}

function drawAxes(figure: Figure, x: Scale, y: Scale, palette: Palette): Markup {
  const rows = y.ticks.map(
    ({ place, label }) =>
      markup`<path stroke="${palette.grid}" d="M${PLOT.left} ${top(place)}h${PLOT.width}"/><text x="${PLOT.left - 7}" y="${top(place) + 4}" text-anchor="end">${label}</text>`,
  );
  const columns = x.ticks.map(
    ({ place, label }) =>
      markup`<path stroke="${palette.axis}" d="M${left(place)} ${BOTTOM}v4"/><text x="${left(place)}" y="${BOTTOM + 18}">${shortened(label, (1.1 * PLOT.width) / x.ticks.length)}</text>`,
  );
  return markup`<g text-anchor="middle">${rows}${columns}
<path stroke="${palette.axis}" fill="none" d="M${PLOT.left} ${PLOT.top}V${BOTTOM}h${PLOT.width}"/>
<text x="${left(0.5)}" y="${BOTTOM + 38}">${shortened(figure.x.label, PLOT.width)}</text>
<text transform="translate(15 ${top(0.5)}) rotate(-90)">${shortened(figure.y.label, BOTTOM)}</text></g>\n`;
}

/** Entries flow from left to right, in as many rows as they need. */
function drawLegend(lines: readonly Line[], palette: Palette): { entries: Markup[]; bottom: number } {
  let [x, y] = [LEGEND_LEFT, LEGEND_TOP];
  const entries = lines.map(({ label, style }, index) => {
    const text = shortened(label, WIDTH - LEGEND_LEFT - 40);
    const width = Math.round(44 + text.length * LETTER_WIDTH);
    if (x > LEGEND_LEFT && x + width > WIDTH) [x, y] = [LEGEND_LEFT, y + LEGEND_ROW];
    const ends = [x, x + 22].map((end) => ({ x: end, y: y - 4 }));
    const stroke = style !== 'points' && drawLine(style === 'dashed' ? style : 'line', index, ends, palette);
    const mark =
      (style === 'marks' || style === 'points') && drawLine('points', index, [{ x: x + 11, y: y - 4 }], palette);
    const entry = markup`${stroke}${mark}<text x="${x + 28}" y="${y}">${text}</text>`;
    x += width;
    return entry;
  });
  return { entries, bottom: lines.length > 0 ? y + 12 : BOTTOM + 50 };
}

/** A figure as an SVG document. With the palette for print it needs no script, style sheet or font of ours. */
export function figureSvg(figure: Figure, palette = PRINT_PALETTE): Markup {
  const drawable = ({ x }: Point): boolean => typeof x === 'string' || Number.isFinite(x);
  const given = figure.lines.map((line) => ({ ...line, points: line.points.filter(drawable) }));
  const all = given.flatMap(({ points }) => points);
  const categories = all.some(({ x }) => typeof x === 'string');
  // Categories have no order for a line to follow.
  const lines = given.map((line) => ({ ...line, style: line.style ?? (categories ? 'points' : 'marks') }));
  // An interval may reach below zero where no value can.
  const signed = all.some(({ y }) => y < 0);
  const heights = all
    .filter(({ y }) => Number.isFinite(y))
    .flatMap(({ y, low = y, high = y }) => [signed ? low : y, high]);
  const x = scaleFor(
    all.map((point) => point.x),
    figure.x,
  );
  const y = scaleFor(heights, figure.y);

  const drawn = lines.map(({ label, style, points }, index) => {
    const aside = categories ? 10 * (index - (lines.length - 1) / 2) : 0;
    const spots = points.map(({ low, high, covers, ...point }): Spot => {
      const bar = low !== undefined && high !== undefined && low < high;
      return {
        x: pixels(left(x.place(point.x)) + aside),
        y: Number.isFinite(point.y) ? top(y.place(point.y)) : NaN,
        bar: bar ? [top(y.place(low)), top(y.place(high))] : undefined,
        tip: `${label}: ${intervalText({ mean: point.y, high }, figure.y.unit)}${covers ? ` (${covers})` : ''}`,
        isHollow: covers !== undefined,
      };
    });
    return drawLine(style, index, style === 'marks' ? spots.toSorted((a, b) => a.x - b.x) : spots, palette);
  });
  const { entries, bottom: legendEnd } = drawLegend(lines.length > 1 ? lines : [], palette);
  const caveat =
    all.some(({ covers }) => covers !== undefined) &&
    markup`<text x="${LEGEND_LEFT}" y="${legendEnd + 8}">A hollow mark is a mean that leaves out some receivers or seeds.</text>`;
  const bottom = legendEnd + (caveat ? LEGEND_ROW : 0);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom}" viewBox="0 0 ${WIDTH} ${bottom}" role="img" aria-label="${figure.title}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${palette.ink}">
<rect width="100%" height="100%" fill="${palette.paper}"/>
<text x="${WIDTH / 2}" y="22" text-anchor="middle" font-size="13" font-weight="bold">${shortened(figure.title, WIDTH - 20)}</text>
${drawAxes(figure, x, y, palette)}${drawn}${entries}${caveat}</svg>\n`;
}
