// What the folders of all studies have in common.
import { filesMatching } from '../../results/results-folder.ts';

const FIGURE_FILE = /^\d{2,}-[a-z0-9-]*\.svg$/;

export function slugOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '');
}

export function figuresIn(folder: string): string[] {
  return filesMatching(folder, 'figures', (name) => FIGURE_FILE.test(name));
}
