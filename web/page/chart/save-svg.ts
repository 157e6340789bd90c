import { writableInXml } from '../../markup.ts';
import { textWidth } from '../text-width.ts';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 16;
const ROW = 20;
const STYLES = [
  'fill',
  'fill-opacity',
  'opacity',
  'paint-order',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
];
const TEXT_STYLES = ['font-size', 'font-weight', 'font-style', 'text-anchor', 'dominant-baseline'];

function make(tag: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** The page's style sheet does not travel with the file, so each element takes its styles along. */
function standAloneCopy(drawing: SVGSVGElement): SVGSVGElement {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const originals = drawing.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((element, index) => {
    const style = getComputedStyle(originals[index]);
    const isText = element.matches('text, tspan');
    for (const name of isText ? [...STYLES, ...TEXT_STYLES] : STYLES) {
      element.setAttribute(name, style.getPropertyValue(name));
    }
    if (element.matches('.screen-only')) element.remove();
    for (const name of ['class', 'style', 'tabindex']) element.removeAttribute(name);
  });
  return copy;
}

/** Downloads a figure's drawing with its title and legend. */
export function saveSvg(figure: HTMLElement, title: string): void {
  const drawing = figure.querySelector('svg.drawing') as SVGSVGElement;
  const { color, fontFamily, backgroundColor } = getComputedStyle(document.body);
  const { width, height } = drawing.viewBox.baseVal;
  const heading = [make('text', { x: MARGIN, y: MARGIN + 12, 'font-size': 14, 'font-weight': 600 }, title)];
  let [x, y] = [Infinity, MARGIN + 12];
  for (const entry of figure.querySelectorAll<HTMLElement>('[data-legend]:not([aria-pressed=false])')) {
    const label = entry.dataset.legend ?? '';
    const entryWidth = textWidth(label, 12) + 36;
    if (x + entryWidth > width) [x, y] = [MARGIN, y + ROW];
    const swatch = getComputedStyle(entry.querySelector('.swatch') as Element);
    const dashes = swatch.borderTopStyle === 'dashed' ? '4 3' : 'none';
    const stroke = { stroke: swatch.color, 'stroke-width': 2, 'stroke-dasharray': dashes };
    heading.push(make('path', { d: `M${x},${y - 4}h14`, ...stroke }), make('text', { x: x + 20, y }, label));
    x += entryWidth;
  }
  const size = { width: Math.max(width, textWidth(title, 14, 600)) + 2 * MARGIN, height: y + 10 + height + MARGIN };
  const viewBox = `0 0 ${size.width} ${size.height}`;
  const file = make('svg', { ...size, viewBox, fill: color, 'font-family': fontFamily, 'font-size': 12 });
  const body = make('g', { transform: `translate(${MARGIN},${y + 10})` });
  body.append(...standAloneCopy(drawing).childNodes);
  file.append(make('title', {}, title), make('rect', { ...size, fill: backgroundColor }), ...heading, body);

  const link = document.createElement('a');
  link.href = URL.createObjectURL(
    new Blob([writableInXml(new XMLSerializer().serializeToString(file))], { type: 'image/svg+xml' }),
  );
  link.download = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}.svg`;
  link.click();
  URL.revokeObjectURL(link.href);
}
