import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../scenario/package-root.ts';
import { Markup } from './markup.ts';

/** A script or a style sheet from scripts/build-page.js, for a page to carry inside it. */
export function builtFile(name: string): Markup {
  return new Markup(readFileSync(join(packageRoot(), 'dist/page', name), 'utf8'));
}
