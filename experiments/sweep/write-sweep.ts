import { REPORT_FILE } from '../../results/run-folder.ts';
import { staticPage } from '../../web/sweep/static-page.ts';
import { writeFigures } from './output-files.ts';
import { type SessionMeans, sweepMeans } from './sweep-means.ts';
import { sweepReport } from './sweep-report.ts';
import type { SweepState } from './sweep-state.ts';
import { failuresCsv, meansCsv, runsCsv, seriesCsv } from './sweep-tables.ts';

/** Writes the tables, the figures and the report for the runs that are done. */
export function writeSweep(state: SweepState): SessionMeans[] {
  const { folder, failures, plan } = state;
  const means = sweepMeans(state);
  folder.write('runs.csv', runsCsv(state));
  folder.write('means.csv', meansCsv(state, means));
  if (plan.sweep.series) folder.write('series.csv', seriesCsv(state));
  if (failures.size > 0) folder.write('failures.csv', failuresCsv(state));
  else folder.remove('failures.csv');
  const report = sweepReport(state, means);
  writeFigures(
    folder.path,
    report.sections.flatMap(({ figures }) => figures),
  );
  folder.write(REPORT_FILE, staticPage(report));
  return means;
}
