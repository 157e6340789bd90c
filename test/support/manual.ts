import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.ts';

export const DOCS = join(ROOT, 'docs');

/** The README and every page under docs/, by their paths from there. */
export const PAGES = ['../README.md', ...readdirSync(DOCS, { recursive: true }).filter((name) => name.endsWith('.md'))];

export const pageText = (page) => readFileSync(join(DOCS, page), 'utf8');

/** The contents of a page's fenced blocks in one language. */
export function codeBlocks(page, language) {
  return Array.from(pageText(page).matchAll(/^```(\w+)\n(.*?)^```$/gms))
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
}
