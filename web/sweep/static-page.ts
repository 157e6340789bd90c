import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../scenario/package-root.ts';
import type { Figure } from './figure.ts';
import { figureSvg } from './figure-svg.ts';
import { Markup, markup } from './markup.ts';

export interface Table {
  readonly heading: readonly string[];
  /** How many columns, from the left, hold text; the rest hold numbers. */
  readonly textColumns: number;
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

function tableOf({ heading, textColumns, rows }: Table): Markup {
  const kind = (column: number): Markup | false => column >= textColumns && markup` class="number"`;
  const row = (cells: Table['rows'][number]): Markup =>
    markup`<tr>${cells.map((cell, column) => markup`<td${kind(column)}>${cell}</td>`)}</tr>\n`;
  return markup`<div class="scrolls" tabindex="0"><table>
<thead><tr>${heading.map((name, column) => markup`<th scope="col"${kind(column)}>${name}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody></table></div>`;
}

function sectionOf({ id, title, notes, table, footnotes = [], figures }: Section): Markup {
  return markup`<section class="section"${id && markup` id="${id}"`}><h2>${title}</h2>
${notes.map((note) => markup`<p class="muted">${note}</p>`)}${table && tableOf(table)}
${footnotes.map((note) => markup`<p class="note">${note}</p>`)}
${figures.length > 0 && markup`<div class="figures">${figures.map(figureSvg)}</div>`}</section>\n`;
}

/** A page of tables and figures in one file. It has no script, and loads nothing. */
export function staticPage({ title, lede, facts, files, sections }: StaticPage): string {
  const styles = new Markup(readFileSync(join(packageRoot(), 'dist/page/sweep.css'), 'utf8'));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title} · Layercast</title><style>${styles}</style></head>
<body><main><header class="hero"><h1>${title}</h1><p class="lede">${lede}</p>
<p class="facts">${facts.map((fact) => markup`<span>${fact}</span>`)}${files.map((file) => markup`<a href="${file}">${file}</a>`)}</p></header>
${sections.map(sectionOf)}</main></body></html>\n`.text;
}
