import { excessOver } from '../../core/expectation.ts';
import type { ExpectationSummary } from '../../results/summary.ts';
import { conditionText, foundText, offenderText } from '../../web/expectation-text.ts';
import type { Cell, Section } from '../../web/study/study.ts';
import type { Found, RunCatalog } from '../study/run-catalog.ts';
import { groupBy } from '../../core/group-by.ts';
import { MOST_ROWS } from './means-table.ts';
import { comparable } from './study-design.ts';
import { describeRun, type PlannedRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';
import { caseTitle, valueTitle } from './varied-title.ts';

export type Verdicts = readonly (readonly [PlannedRun, ExpectationSummary])[];

export function verdictsOf(state: SweepState): Verdicts {
  if (state.plan.combinations.every(({ bundle }) => bundle.resolved.expect === undefined)) return [];
  return Array.from(state.finished(), ([run, { summary }]) =>
    (summary.expectations ?? []).map((one) => [run, one] as const),
  ).flat();
}

function worstOf(verdicts: Verdicts): Verdicts[number] {
  const excess = ([, found]: Verdicts[number]): number => excessOver(found, found.value);
  return verdicts.reduce((a, b) => (excess(b) > excess(a) ? b : a));
}

/** A row for each condition, with the run that came off worst. */
export function verdictsTable(verdicts: Verdicts): { heading: string[]; textColumns: number; rows: string[][] } {
  const rows = Array.from(
    groupBy(verdicts, ([, one]) => conditionText(one)),
    ([condition, all]) => {
      const failed = all.filter(([, { holds }]) => !holds).length;
      const [run, worst] = worstOf(all);
      const verdict = failed === 0 ? `holds in all ${all.length}` : `FAILS in ${failed} of ${all.length}`;
      return [verdict, condition, foundText(worst, worst.value), `${describeRun(run)}: ${offenderText(worst)}`];
    },
  );
  return { heading: ['Runs', 'Expected', 'Found', 'Worst'], textColumns: 4, rows };
}

const MOST_COLUMNS = 8;

function foundOf({ plan }: SweepState, verdicts: Verdicts): Found[] {
  const { seeds } = plan.sweep;
  const stepOf = ({ number }: PlannedRun): number => (number - 1) % seeds;
  return Array.from(groupBy(verdicts, ([run]) => run.combination).values(), (own) => {
    const values = new Float64Array(seeds).fill(NaN);
    for (const [run, { value }] of own) values[stepOf(run)] = value ?? NaN;
    const [[any]] = own;
    const missed = own.flatMap(([run, { holds }]) => (holds ? [] : stepOf(run)));
    return { first: plan.runs[any.number - 1 - stepOf(any)], values, missed };
  });
}

/** For a page: a row for each condition and a column for each rival, and a sentence on them. */
export function expectationsSection(
  state: SweepState,
  verdicts: Verdicts,
  catalog: RunCatalog,
): { section: Section; sentence: string } | undefined {
  if (verdicts.length === 0) return undefined;
  const { vary } = state.plan.sweep;
  const compared = comparable(vary).find(({ cases }) => cases.length <= MOST_COLUMNS);
  const others = vary.filter((one) => one !== compared && one.cases.length > 1);
  const rivalOf = ([run]: Verdicts[number]): string =>
    compared ? valueTitle(compared, run.combination.values[compared.name]) : 'Runs';
  const rivals = groupBy(verdicts, rivalOf);
  const rows = Array.from(
    groupBy(verdicts, ([, one]) => conditionText(one)),
    ([condition, all]) => [
      condition,
      ...Array.from(rivals.keys(), (rival): string | Cell => {
        const own = all.filter((verdict) => rivalOf(verdict) === rival);
        if (own.length === 0) return '–';
        const failed = own.filter(([, { holds }]) => !holds).length;
        const [{ combination, seed }, worst] = worstOf(own);
        const where = [caseTitle(others, combination.values), !others.some(({ isDrawn }) => isDrawn) && `seed ${seed}`];
        return {
          text: failed === 0 ? `holds in ${own.length} of ${own.length}` : `fails in ${failed} of ${own.length}`,
          tone: failed === 0 ? 'good' : 'bad',
          note: `Worst: ${[foundText(worst, worst.value), ...where, worst.worst?.name].filter(Boolean).join(', ')}`,
          sample: catalog.add({ label: condition, unit: worst.unit }, foundOf(state, own), compared && rival),
        };
      }),
    ],
  );
  const failing = [...rivals].filter(([, own]) => own.some(([, { holds }]) => !holds)).map(([rival]) => rival);
  const who = compared ? ` with ${new Intl.ListFormat('en-GB').format(failing)}` : '';
  const heading = ['Expected', ...rivals.keys()];
  return {
    sentence: failing.length === 0 ? 'Every expectation holds.' : `Expectations fail${who}.`,
    section: {
      id: 'expectations',
      title: 'Expectations',
      shortTitle: 'Expectations',
      table: { heading, textColumns: heading.length, isProse: true, rows: rows.slice(0, MOST_ROWS) },
    },
  };
}
