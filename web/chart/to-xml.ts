import type { ComponentChildren, VNode } from 'preact';
import { Markup, markup } from '../markup.ts';

/** What the theme's colours are on paper. The series have Okabe and Ito's, which colour-blind readers can tell apart. */
const PRINT_COLORS: Readonly<Record<string, string>> = {
  page: '#fff',
  panel: '#f4f5f7',
  ink: '#111',
  muted: '#333',
  faint: '#808690',
  rule: '#e0e3e8',
  track: '#e0e3e8',
  bad: '#c4314b',
  freeze: '#f0a9b5',
  outage: '#aab1bd',
  ...Object.fromEntries(
    ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#888'].map((color, index) => [
      `series-${index + 1}`,
      color,
    ]),
  ),
};

function attribute([name, value]: [string, unknown]): Markup | false {
  if (value === undefined || name === 'class') return false;
  if (typeof value === 'number') return markup` ${name}="${Math.round(100 * value) / 100}"`;
  const color = (name === 'fill' || name === 'stroke') && /^var\(--(.+)\)$/.exec(String(value))?.[1];
  return markup` ${name}="${color ? PRINT_COLORS[color] : String(value)}"`;
}

/** Writes a drawing whose components use no hooks, in the colours for print. It runs in Node and in a page alike. */
export function toXml(node: ComponentChildren | Markup): Markup {
  if (node instanceof Markup) return node;
  if (Array.isArray(node)) return markup`${node.map(toXml)}`;
  if (node === null || node === undefined || typeof node === 'boolean') return markup``;
  if (typeof node !== 'object') return markup`${String(node)}`;
  const { type, props } = node as VNode<Record<string, unknown>>;
  if (typeof type === 'function') return toXml((type as (props: object) => ComponentChildren)(props));
  const { children, ...attributes } = props;
  if (attributes.d === '') return markup``;
  return markup`<${type}${Object.entries(attributes).map(attribute)}>${toXml(children)}</${type}>`;
}
