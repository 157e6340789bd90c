import { builtFile } from '../built-file.ts';
import { FAVICON, LOGO_LAYERS } from '../logo.ts';
import { type Markup, markup } from '../markup.ts';
import { figureSvg } from './figure-svg.ts';
import type { Figure } from './figure.ts';
import { PAGE_PALETTE } from './palette.ts';

export interface Table {
  readonly heading: readonly string[];
  /** How many columns, from the left, hold text; the rest hold numbers. */
  readonly textColumns: number;
  /** It holds sentences, so on a phone each row becomes a card. */
  readonly isProse?: boolean;
  /** It is the answer, and so stands before its figures. */
  readonly leads?: boolean;
  readonly rows: readonly (readonly (string | Markup)[])[];
}

export interface Section {
  /** For links within the page. */
  readonly id?: string;
  readonly title: string;
  readonly notes: readonly (string | Markup)[];
  readonly table?: Table;
  readonly footnotes?: readonly string[];
  readonly figures: readonly Figure[];
}

export interface StaticPage {
  readonly title: string;
  readonly lede: string;
  readonly facts: readonly string[];
  /** Files beside the page. */
  readonly files: readonly string[];
  readonly sections: readonly Section[];
}

function tableOf({ heading, textColumns, rows, isProse = false }: Table): Markup {
  const kind = (column: number): Markup | false => column >= textColumns && markup` class="number"`;
  const label = (column: number): Markup | false => isProse && markup` data-heading="${heading[column]}"`;
  const row = (cells: Table['rows'][number]): Markup =>
    markup`<tr>${cells.map((cell, column) => markup`<td${kind(column)}${label(column)}>${cell}</td>`)}</tr>\n`;
  return markup`<div class="scrolls" tabindex="0"><table${isProse && markup` class="prose"`}>
<thead><tr>${heading.map((name, column) => markup`<th scope="col"${kind(column)}>${name}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody></table></div>`;
}

function sectionOf({ id, title, notes, table, footnotes = [], figures }: Section): Markup {
  const drawn = figures.map((figure) => figureSvg(figure, PAGE_PALETTE));
  const pictures = drawn.length > 0 && markup`<div class="figures">${drawn}</div>`;
  const text = [table && tableOf(table), footnotes.map((note) => markup`<p class="note">${note}</p>`)];
  // Sentences lead to their figures, and figures to the numbers behind them.
  const body = table?.isProse || table?.leads ? [text, pictures] : [pictures, text];
  return markup`<section class="section"${id && markup` id="${id}"`}><h2>${title}</h2>
${notes.map((note) => markup`<p class="muted">${note}</p>`)}${body}</section>\n`;
}

const LOGO = LOGO_LAYERS.map(({ d, opacity }) => markup`<path d="${d}" opacity="${opacity}"/>`);

/** A page of tables and figures in one file. It has no script, and loads nothing. */
export function staticPage({ title, lede, facts, files, sections }: StaticPage): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="${FAVICON}"><title>${title} · Layercast</title><style>${builtFile('sweep.css')}</style></head>
<body><header class="top-bar"><div><span class="wordmark"><svg viewBox="0 0 18 18" aria-hidden="true">${LOGO}</svg>Layercast</span></div></header>
<main><header class="hero"><h1>${title}</h1><p class="lede">${lede}</p>
<p class="facts">${facts.map((fact) => markup`<span>${fact}</span>`)}${files.map((file) => markup`<a href="${file}">${file}</a>`)}</p></header>
${sections.map(sectionOf)}</main></body></html>\n`.text;
}
