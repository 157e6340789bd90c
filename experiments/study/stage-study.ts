import { REPORT_FILE } from '../../results/run-folder.ts';
import type { Stage } from '../../results/stage.ts';
import { chartOf, type Figure } from '../../web/chart/figure.ts';
import { chartFile } from '../../web/chart/svg-file.tsx';
import { studyPage } from '../../web/html-page.ts';
import type { Study } from '../../web/study/study.ts';
import { slugOf } from '../sweep/output-files.ts';

/**
 * Writes a study's page, and as SVG files the figures that it opens with. A file's name begins with its place in the
 * order, and users' papers name these files, so the `first` keep theirs wherever the page has them.
 */
export function stageStudy(stage: Stage, study: Study, first: readonly Figure[] = []): void {
  const shown = study.sections.flatMap(({ figures = [], menu }) => [...figures, ...(menu?.options[0]?.figures ?? [])]);
  const names = Array.from(new Set([...first, ...shown]), (figure, index) => {
    const name = `figures/${String(index + 1).padStart(2, '0')}-${slugOf(figure.title)}.svg`;
    stage.write(name, chartFile(chartOf(figure)));
    return name;
  });
  stage.write(REPORT_FILE, studyPage({ ...study, files: [...study.files, ...names] }));
}
