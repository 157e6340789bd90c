import { REPORT_FILE } from '../../results/run-folder.ts';
import { staticPage } from '../../web/sweep/static-page.ts';
import { stageFigures } from './output-files.ts';
import { type Verdicts, verdictsOf } from './sweep-expectations.ts';
import { type LinksTable, linksTable } from './sweep-links.ts';
import { type SessionMeans, sweepMeans } from './sweep-means.ts';
import { sweepReport } from './sweep-report.ts';
import type { SweepState } from './sweep-state.ts';
import { expectationsCsv, failuresCsv, linksCsv, meansCsv, runsCsv, seriesCsv } from './sweep-tables.ts';

/** Writes the tables, the figures and the report for the runs that are done. */
export function writeSweep(state: SweepState): { means: SessionMeans[]; links: LinksTable; verdicts: Verdicts } {
  const { folder, failures, plan } = state;
  const means = sweepMeans(state);
  const verdicts = verdictsOf(state);
  const links = linksTable(state);
  const report = sweepReport(state, means, links, verdicts);
  folder.writeOverview((stage) => {
    stage.write('runs.csv', runsCsv(state));
    stage.write('links.csv', linksCsv(state));
    stage.write('means.csv', meansCsv(state, means, false));
    stage.write('groups.csv', meansCsv(state, means, true));
    if (verdicts.length > 0) stage.write('expectations.csv', expectationsCsv(state, verdicts));
    if (plan.sweep.series) stage.write('series.csv', seriesCsv(state));
    if (failures.size > 0) stage.write('failures.csv', failuresCsv(state));
    stageFigures(
      stage,
      report.sections.flatMap(({ figures }) => figures),
    );
    stage.write(REPORT_FILE, staticPage(report));
  });
  if (state.doneCount === plan.runs.length) folder.complete();
  return { means, links, verdicts };
}
