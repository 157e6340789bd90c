import type { Figure } from '../../web/chart/figure.ts';
import { estimate } from '../sweep/estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';
import type { JudgedClaim, JudgedExperiment, MeasuredEvidence } from './findings.ts';
import { type Evidence, type Experiment, judgedSweepsOf, SETTING } from './paper.ts';
import { fullVerdictOf, judge, samplesOf } from './verdict.ts';

type Runs = readonly SweepRun[];

/** A claim sees one setting at a time, as if the sweep varied none. */
function inSetting(runs: Runs, wanted: 'unfitted' | 'fitted'): SweepRun[] {
  return runs.flatMap((run) => {
    const { [SETTING]: setting = 'unfitted', ...values } = run.values;
    return setting === wanted ? { ...run, values } : [];
  });
}

function measureEvidence(evidence: Evidence, runs: Runs): MeasuredEvidence {
  const cases = Array.from(
    groupBy(samplesOf(evidence, runs), (sample) => sample.case),
    ([name, samples]) => ({ name, ours: estimate(samples.map(({ value }) => value)) }),
  );
  return { evidence, cases };
}

const looksOf = (figure: Figure): string =>
  JSON.stringify(figure, (key, value) => (key === 'runs' ? undefined : value));

/** A figure that the fitted values change is drawn a second time, with them. */
function figuresOf(experiment: Experiment, unfitted: Runs, fitted: Runs): Figure[] {
  const figures = experiment.figures?.(unfitted) ?? [];
  const others = (fitted.length > 0 && experiment.figures?.(fitted)) || figures;
  return figures.flatMap((figure, index) =>
    looksOf(figure) === looksOf(others[index])
      ? figure
      : [figure, { ...others[index], title: `${figure.title}, fitted` }],
  );
}

/** `runs` are those of all its sweeps, each with `values.sweep`. `reduced` says that they lack networks or time. */
export function judgeExperiment(
  experiment: Experiment,
  runs: Runs,
  reduced: boolean,
): Pick<JudgedExperiment, 'claims' | 'figures'> {
  const ofSweeps = (names: readonly string[]): Runs => runs.filter(({ values }) => names.includes(values.sweep));
  const own = ofSweeps(judgedSweepsOf(experiment));
  const [unfittedRuns, fittedRuns] = [inSetting(own, 'unfitted'), inSetting(own, 'fitted')];
  const isFitted = fittedRuns.length > 0;
  const claims = experiment.claims.map((claim): JudgedClaim => {
    const unfitted = judge(claim, unfittedRuns, reduced);
    const fitted = isFitted ? judge(claim, fittedRuns, reduced) : undefined;
    const decidingRuns = isFitted ? fittedRuns : unfittedRuns;
    // Evidence names networks that a smaller experiment may lack.
    const evidence = (reduced ? [] : (claim.evidence ?? [])).map((one) =>
      measureEvidence(one, one.sweep ? ofSweeps([one.sweep]) : decidingRuns),
    );
    const samples = samplesOf(claim, decidingRuns);
    return { claim, samples, ...unfitted, fitted, fullVerdict: fullVerdictOf(claim, unfitted, fitted), evidence };
  });
  return { claims, figures: figuresOf(experiment, unfittedRuns, fittedRuns) };
}
