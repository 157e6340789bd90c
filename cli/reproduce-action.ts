import { join } from 'node:path';
import { type JudgedExperiment, oursText, tally } from '../experiments/claims/claims-report.ts';
import { Reproduction } from '../experiments/claims/reproduction.ts';
import { verdictText } from '../experiments/claims/verdict.ts';
import { REPORT_FILE } from '../results/run-folder.ts';
import { failIfUnfinished, followSweeps } from './follow-sweeps.ts';
import type { SweepFlags } from './sweep-flags.ts';

const VERDICT_WIDTH = 'not reproduced (marginal)'.length;

function describeFinding({ paper, experiment, notRun, claims }: JudgedExperiment): string {
  const inferred = experiment.inferred === undefined ? '' : ', inferred network';
  const lines = claims.flatMap((judged) => [
    `  ${verdictText(judged).padEnd(VERDICT_WIDTH)}  ${judged.claim.says}`,
    `  ${' '.repeat(VERDICT_WIDTH)}  paper: ${judged.claim.paper}; ours: ${oursText(judged)} (${judged.claim.measured})`,
  ]);
  const title = `${paper.title}: ${experiment.title} (${experiment.source}${inferred})`;
  return `${[title, ...(notRun === undefined ? lines : [`  not tested: ${notRun}`])].join('\n')}\n\n`;
}

export async function reproduceAction(names: readonly string[], flags: SweepFlags): Promise<void> {
  const reproduction = new Reproduction(names, flags);
  await followSweeps(reproduction.sweeps, reproduction.path, flags.jobs);
  const findings = reproduction.conclude();
  const report = join(reproduction.path, REPORT_FILE);
  process.stdout.write(`${findings.map(describeFinding).join('')}${tally(findings)}\nReport  ${report}\n`);
  failIfUnfinished(reproduction.sweeps);
}
