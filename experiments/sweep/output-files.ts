// What the folders of a sweep and of a reproduction have in common.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../results/write-atomically.ts';
import { figureSvg } from '../../web/sweep/figure-svg.ts';
import type { Figure } from '../../web/sweep/figure.ts';

const FIGURE_FILE = /^\d{2,}-[a-z0-9-]*\.svg$/;

export function slugOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '');
}

/** Undefined if the file is missing or damaged. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

export function removeMatching(folder: string, pattern: RegExp): void {
  for (const file of existsSync(folder) ? readdirSync(folder) : []) if (pattern.test(file)) rmSync(join(folder, file));
}

/** Fills figures/, in place of an earlier set. */
export function writeFigures(folder: string, figures: readonly Figure[]): void {
  removeMatching(join(folder, 'figures'), FIGURE_FILE);
  for (const [index, figure] of figures.entries()) {
    const file = `figures/${String(index + 1).padStart(2, '0')}-${slugOf(figure.title)}.svg`;
    writeAtomically(join(folder, file), figureSvg(figure).text);
  }
}
