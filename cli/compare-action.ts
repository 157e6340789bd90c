import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Descriptor } from '../core/descriptor.ts';
import { InputError } from '../core/errors.ts';
import { withCommas } from '../core/units.ts';
import { byChange } from '../experiments/compare/changes.ts';
import { type Comparison, comparedMetrics, compareRuns, sharedGroups } from '../experiments/compare/comparison.ts';
import {
  COMPARISON_FILE,
  comparisonReport,
  differencesTable,
  figureRows,
  groupName,
  MOST_DRAWN_GROUPS,
} from '../experiments/compare/comparison-report.ts';
import { readCurves } from '../experiments/compare/read-curves.ts';
import { openStoredRun } from '../experiments/compare/stored-run.ts';
import { stageStudy } from '../experiments/study/stage-study.ts';
import { figuresIn } from '../experiments/sweep/output-files.ts';
import { toJson } from '../results/json.ts';
import { ResultsFolder } from '../results/results-folder.ts';
import { REPORT_FILE } from '../results/run-folder.ts';
import { replaceFiles } from '../results/stage.ts';
import { harmless } from './messages.ts';
import { formatTable } from './table.ts';

const MOST_DIFFERENCES = 20;
const MOST_GROUPS = 6;

function describeComparison(comparison: Comparison, metrics: readonly Descriptor[]): string {
  const { runs, differences, notes, groups } = comparison;
  const settings = differencesTable(comparison, MOST_DIFFERENCES);
  const rows = byChange(comparison, metrics)
    .slice(0, MOST_GROUPS)
    .map((place) => groups[place])
    .flatMap((group) =>
      figureRows(group, metrics).map((row, index) => [
        ...(index > 0 ? ['', ''] : [group.session, groupName(group)]),
        ...row,
      ]),
    );
  const more =
    groups.length > MOST_GROUPS
      ? `… and ${withCommas(groups.length - MOST_GROUPS)} more groups in ${COMPARISON_FILE}\n`
      : '';
  const parts = [
    runs.map(({ folder, name, seed }, side) => `${'AB'[side]}  ${folder}: ${name}, seed ${seed}\n`).join(''),
    differences.length > 0 ? formatTable([settings.heading, ...settings.rows], 3) : 'The scenarios do not differ.\n',
    rows.length > 0 && formatTable([['Session', 'Group', 'Figure', 'A', 'B', 'Change'], ...rows], 3) + more,
    notes.map((note) => `${note}\n`).join(''),
  ];
  return harmless(parts.filter(Boolean).join('\n'));
}

export async function compareAction(
  a: string,
  b: string,
  flags: { out?: string; force?: boolean; json?: boolean },
): Promise<void> {
  const runs = [await openStoredRun(a), await openStoredRun(b)] as const;
  const { out, force } = flags;
  if (out && ['summary.json', 'plan.json'].some((name) => existsSync(join(out, name)))) {
    throw new InputError(`${out} holds results, whose report this would replace; choose another --out`);
  }
  const folder = new ResultsFolder({
    out,
    force,
    name: 'comparison',
    isOwn: (entry) =>
      [REPORT_FILE, COMPARISON_FILE].includes(entry) || (entry === 'figures' && figuresIn(out ?? '.').length > 0),
  });
  try {
    const groups = sharedGroups(runs);
    const comparison = compareRuns(runs, groups);
    const metrics = comparedMetrics(runs);
    const places = byChange(comparison, metrics).slice(0, MOST_DRAWN_GROUPS);
    const curves = await Promise.all(
      runs.map((run, side) =>
        readCurves(
          run.folder,
          places.map((place) => groups[place].members[side]),
        ),
      ),
    );
    const drawn = places.map((place, index) => ({
      group: comparison.groups[place],
      shared: groups[place],
      curves: curves.map((own) => own?.[index]),
    }));
    replaceFiles(folder.path, figuresIn(folder.path), (stage) => {
      stage.write(COMPARISON_FILE, toJson(comparison));
      stageStudy(stage, comparisonReport(comparison, drawn, metrics, folder.path));
    });
    process.stdout.write(
      flags.json
        ? toJson(comparison)
        : `${describeComparison(comparison, metrics)}\nReport  ${join(folder.path, REPORT_FILE)}\n`,
    );
  } finally {
    folder.close();
  }
}
