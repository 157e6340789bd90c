import type { Link } from '../../web/study/study.ts';
import { stageStudy } from '../study/stage-study.ts';
import { type Verdicts, verdictsOf } from './sweep-expectations.ts';
import { type LinksTable, linksTable } from './sweep-links.ts';
import { type SessionMeans, sweepMeans } from './sweep-means.ts';
import { sweepReport } from './sweep-report.ts';
import type { SweepState } from './sweep-state.ts';
import { expectationsCsv, failuresCsv, linksCsv, meansCsv, runsCsv, seriesCsv } from './sweep-tables.ts';

/** Writes the tables, the figures and the report for the runs that are done. */
export function writeSweep(
  state: SweepState,
  parent?: Link,
): { means: SessionMeans[]; links: LinksTable; verdicts: Verdicts } {
  const { folder, failures, plan } = state;
  const means = sweepMeans(state);
  const verdicts = verdictsOf(state);
  const links = linksTable(state);
  const [study, figures] = sweepReport(state, { means, links, verdicts }, parent);
  folder.writeOverview((stage) => {
    stage.write('runs.csv', runsCsv(state));
    stage.write('links.csv', linksCsv(state));
    stage.write('means.csv', meansCsv(state, means, false));
    stage.write('groups.csv', meansCsv(state, means, true));
    if (verdicts.length > 0) stage.write('expectations.csv', expectationsCsv(state, verdicts));
    if (plan.sweep.series) stage.write('series.csv', seriesCsv(state));
    if (failures.size > 0) stage.write('failures.csv', failuresCsv(state));
    stageStudy(stage, study, figures);
  });
  if (state.doneCount === plan.runs.length) folder.complete();
  return { means, links, verdicts };
}
