import { shorten } from '../shorten.ts';
import type { Figure, Line, Point } from './figure.ts';
import { type Markup, markup } from './markup.ts';
import { intervalText } from './quantity-text.ts';
import { type Scale, scaleFor } from './scale.ts';

const WIDTH = 560;
const PLOT = { left: 84, top: 40, width: 444, height: 230 };
const BOTTOM = PLOT.top + PLOT.height;
const LEGEND_TOP = BOTTOM + 62;
const LEGEND_ROW = 18;
/** A generous mean for 12px text. */
const LETTER_WIDTH = 6.8;

/** Okabe and Ito's colours, which colour-blind readers can tell apart; the shapes do the same in print. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#888888'];
const SHAPES = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5l4 7.5h-8z',
  'm0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z',
  'm0 4.5l4-7.5h-8z',
];
export const DISTINCT_LINES = COLOURS.length;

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
}

function drawLine(style: Line['style'], index: number, spots: readonly Spot[]): Markup {
  const colour = COLOURS[index % COLOURS.length];
  const path = spots.map(({ x, y }, at) => (at === 0 ? `M${x} ${y}` : style === 'steps' ? `H${x}V${y}` : `L${x} ${y}`));
  const dashes = style === 'dashed' && markup` stroke-dasharray="6 4"`;
  const bars = spots.flatMap(({ x, bar }) => (bar ? `M${x - 3} ${bar[0]}h6m-3 0V${bar[1]}m-3 0h6` : []));
  const marks = (style === 'marks' || style === 'points' ? spots : []).map(
    ({ x, y, tip }) => markup`<path d="M${x} ${y}${SHAPES[index % SHAPES.length]}"><title>${tip}</title></path>`,
  );
  return markup`<g stroke="${colour}" fill="none">${
    style !== 'points' && markup`<path stroke-width="1.6" stroke-linejoin="round"${dashes} d="${path}"/>`
  }${bars.length > 0 && markup`<path d="${bars}"/>`}</g><g fill="${colour}">${marks}</g>\n`;
}

function drawAxes(figure: Figure, x: Scale, y: Scale): Markup {
  const rows = y.ticks.map(
    ({ place, label }) =>
      markup`<path stroke="#e3e6ea" d="M${PLOT.left} ${top(place)}h${PLOT.width}"/><text x="${PLOT.left - 7}" y="${top(place) + 4}" text-anchor="end">${label}</text>`,
  );
  const columns = x.ticks.map(
    ({ place, label }) =>
      markup`<path stroke="#555" d="M${left(place)} ${BOTTOM}v4"/><text x="${left(place)}" y="${BOTTOM + 18}">${shortened(label, (1.1 * PLOT.width) / x.ticks.length)}</text>`,
  );
  return markup`<g text-anchor="middle">${rows}${columns}
<path stroke="#555" fill="none" d="M${PLOT.left} ${PLOT.top}V${BOTTOM}h${PLOT.width}"/>
<text x="${left(0.5)}" y="${BOTTOM + 38}">${shortened(figure.x.label, PLOT.width)}</text>
<text transform="translate(15 ${top(0.5)}) rotate(-90)">${shortened(figure.y.label, BOTTOM)}</text></g>\n`;
}

/** Entries flow from left to right, in as many rows as they need. */
function drawLegend(lines: readonly Line[]): { entries: Markup[]; bottom: number } {
  let [x, y] = [PLOT.left, LEGEND_TOP];
  const entries = lines.map(({ label, style }, index) => {
    const text = shortened(label, PLOT.width - 30);
    const width = Math.round(44 + text.length * LETTER_WIDTH);
    if (x > PLOT.left && x + width > WIDTH) [x, y] = [PLOT.left, y + LEGEND_ROW];
    const ends = [x, x + 22].map((end) => ({ x: end, y: y - 4 }));
    const stroke = style !== 'points' && drawLine(style === 'dashed' ? style : 'line', index, ends);
    const mark = (style === 'marks' || style === 'points') && drawLine('points', index, [{ x: x + 11, y: y - 4 }]);
    const entry = markup`${stroke}${mark}<text x="${x + 28}" y="${y}">${text}</text>`;
    x += width;
    return entry;
  });
  return { entries, bottom: lines.length > 0 ? y + 12 : BOTTOM + 50 };
}

/** A figure as an SVG document that needs no script, style sheet or font of ours. */
export function figureSvg(figure: Figure): Markup {
  const drawable = ({ x, y }: Point): boolean => Number.isFinite(y) && (typeof x === 'string' || Number.isFinite(x));
  const given = figure.lines.map((line) => ({ ...line, points: line.points.filter(drawable) }));
  const all = given.flatMap(({ points }) => points);
  const categories = all.some(({ x }) => typeof x === 'string');
  // Categories have no order for a line to follow.
  const lines = given.map((line) => ({ ...line, style: line.style ?? (categories ? 'points' : 'marks') }));
  // An interval may reach below zero where no value can.
  const signed = all.some(({ y }) => y < 0);
  const heights = all.flatMap(({ y, low = y, high = y }) => [signed ? low : y, high]);
  const x = scaleFor(
    all.map((point) => point.x),
    figure.x,
  );
  const y = scaleFor(heights, figure.y);

  const drawn = lines.map(({ label, style, points }, index) => {
    const aside = categories ? 10 * (index - (lines.length - 1) / 2) : 0;
    const spots = points.map(({ low, high, ...point }): Spot => {
      const bar = low !== undefined && high !== undefined && low < high;
      return {
        x: pixels(left(x.place(point.x)) + aside),
        y: top(y.place(point.y)),
        bar: bar ? [top(y.place(low)), top(y.place(high))] : undefined,
        tip: `${label}: ${intervalText({ mean: point.y, high }, figure.y.unit)}`,
      };
    });
    return drawLine(style, index, style === 'marks' ? spots.toSorted((a, b) => a.x - b.x) : spots);
  });
  const { entries, bottom } = drawLegend(lines.length > 1 ? lines : []);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom}" viewBox="0 0 ${WIDTH} ${bottom}" role="img" aria-label="${figure.title}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="${WIDTH / 2}" y="22" text-anchor="middle" font-size="13" font-weight="bold">${shortened(figure.title, WIDTH - 20)}</text>
${drawAxes(figure, x, y)}${drawn}${entries}</svg>\n`;
}
