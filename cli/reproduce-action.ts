import { join } from 'node:path';
import { CHECKS_TITLE } from '../experiments/claims/claims-report.ts';
import { checked, claimed, tally } from '../experiments/claims/counts.ts';
import {
  acceptedText,
  type JudgedExperiment,
  oursText,
  reasonOf,
  verdictText,
} from '../experiments/claims/findings.ts';
import { Reproduction } from '../experiments/claims/reproduction.ts';
import { REPORT_FILE } from '../results/run-folder.ts';
import { failIfUnfinished, followSweeps } from './follow-sweeps.ts';
import { progress } from './progress.ts';
import type { SweepFlags } from './sweep-flags.ts';

const VERDICT_WIDTH = 'not reproduced'.length;
const INDENT = ' '.repeat(VERDICT_WIDTH + 4);

function describeFinding({ paper, experiment, notRun, claims }: JudgedExperiment): string {
  const inferred = experiment.inferred === undefined ? '' : ', inferred network';
  const lines = claims.flatMap((judged) => {
    const { claim, fullVerdict } = judged;
    const details = [
      `paper: ${claim.paper}; accepted: ${acceptedText(claim)}`,
      `ours: ${oursText(judged)}, as ${claim.measured}`,
      ...(fullVerdict === 'reproduced with a fitted value' ? [`fitted: ${paper.fitted}`] : []),
      ...(fullVerdict === 'reproduced' ? [] : [reasonOf(judged)]),
    ];
    const verdict = verdictText(experiment, judged);
    const head = verdict.length > VERDICT_WIDTH ? `${verdict}\n${INDENT}` : `${verdict.padEnd(VERDICT_WIDTH)}  `;
    return [`  ${head}${claim.says}`, ...details.map((text) => INDENT + text)];
  });
  const title = `${paper.title}: ${experiment.title} (${experiment.source}${inferred})`;
  return `${[title, ...(notRun === undefined ? lines : [`  not tested: ${notRun}`])].join('\n')}\n\n`;
}

export async function reproduceAction(
  names: readonly string[],
  flags: SweepFlags & { readonly firstSeed?: number },
): Promise<void> {
  const reproduction = new Reproduction(names, { ...flags, onPhase: progress.show });
  await followSweeps(reproduction.sweeps, reproduction.path, flags.jobs);
  const findings = reproduction.conclude();
  progress.end();
  const report = join(reproduction.path, REPORT_FILE);
  const checks = checked(findings).map(describeFinding);
  const parts = [
    ...claimed(findings).map(describeFinding),
    ...(checks.length > 0 ? [`${CHECKS_TITLE}\n\n`] : []),
    ...checks,
  ];
  process.stdout.write(`${parts.join('')}${tally(findings)}\nReport  ${report}\n`);
  failIfUnfinished(reproduction.sweeps);
}
