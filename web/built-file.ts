import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Markup } from './markup.ts';

/** A script or a style sheet from scripts/build-page.js, for a page to carry inside it. */
export function builtFile(name: string): Markup {
  // This code lies one folder below the package's root, both as source and in dist/.
  return new Markup(readFileSync(join(import.meta.dirname, '../dist/page', name), 'utf8'));
}
