import type { Key } from '../../chart/keys.tsx';
import { svgFile } from '../../chart/svg-file.tsx';
import { Markup, writableInXml } from '../../markup.ts';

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

/** For a drawing that is no chart, such as the network. It is copied from the page, as that looks in light colours. */
export function drawingFile(figure: HTMLElement, title: string, caption?: string): string {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = 'light';
  const drawing = figure.querySelector('svg.drawing') as SVGSVGElement;
  const { width, height } = drawing.viewBox.baseVal;
  const parts = Array.from(standAloneCopy(drawing).childNodes, (node) => new XMLSerializer().serializeToString(node));
  const keys = Array.from(figure.querySelectorAll<HTMLElement>('[data-legend]'), (entry): Key => ({
    label: entry.dataset.legend ?? '',
    color: getComputedStyle(entry.querySelector('.swatch') as Element).color,
    stroke: 'solid',
  }));
  if (theme === undefined) delete dataset.theme;
  else dataset.theme = theme;
  return svgFile({ title, drawing: new Markup(writableInXml(parts.join(''))), width, height, keys, caption });
}

/** A title as part of a file's name or of the address. */
export const nameOf = (title: string): string => title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');

export function download(svg: string, title: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  link.download = `${nameOf(title)}.svg`;
  link.click();
  URL.revokeObjectURL(link.href);
}
