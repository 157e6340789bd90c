import { excessOver } from '../../core/expectation.ts';
import type { ExpectationSummary } from '../../results/summary.ts';
import { conditionText, foundText, offenderText } from '../../web/expectation-text.ts';
import { groupBy } from './group-by.ts';
import { describeRun, type PlannedRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';

export type Verdicts = readonly (readonly [PlannedRun, ExpectationSummary])[];

export function verdictsOf(state: SweepState): Verdicts {
  if (state.plan.combinations.every(({ bundle }) => bundle.resolved.expect === undefined)) return [];
  return Array.from(state.finished(), ([run, { summary }]) =>
    (summary.expectations ?? []).map((one) => [run, one] as const),
  ).flat();
}

/** A row for each condition, with the run that came off worst. */
export function verdictsTable(verdicts: Verdicts): { heading: string[]; textColumns: number; rows: string[][] } {
  const excess = (found: ExpectationSummary): number => excessOver(found, found.value);
  const rows = Array.from(
    groupBy(verdicts, ([, one]) => conditionText(one)),
    ([condition, all]) => {
      const failed = all.filter(([, { holds }]) => !holds).length;
      const [run, worst] = all.reduce((a, b) => (excess(b[1]) > excess(a[1]) ? b : a));
      const verdict = failed === 0 ? `holds in all ${all.length}` : `FAILS in ${failed} of ${all.length}`;
      return [verdict, condition, foundText(worst, worst.value), `${describeRun(run)}: ${offenderText(worst)}`];
    },
  );
  return { heading: ['Runs', 'Expected', 'Found', 'Worst'], textColumns: 4, rows };
}
