// What the folders of a sweep and of a reproduction have in common.
import { filesMatching } from '../../results/results-folder.ts';
import type { Stage } from '../../results/stage.ts';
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

export function figuresIn(folder: string): string[] {
  return filesMatching(folder, 'figures', (name) => FIGURE_FILE.test(name));
}

export function stageFigures(stage: Stage, figures: readonly Figure[]): void {
  for (const [index, figure] of figures.entries()) {
    stage.write(`figures/${String(index + 1).padStart(2, '0')}-${slugOf(figure.title)}.svg`, figureSvg(figure).text);
  }
}
