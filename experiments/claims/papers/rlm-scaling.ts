// The experiments on the paper's topologies 2 to 4.
import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Figure } from '../../../web/chart/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../../core/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import { casesBy, casesOf, meanLine, numberOf, receiversOf, type Runs, shareOf, valueOf, where } from './measures.ts';
import { eachWindow, type LossWindow, worstLoss, worstLossFigure } from './rlm-worst-loss.ts';

const SIZE = 'hosts.receiver.count';
/** Every receiver has started by 120 s, and has had as long again to settle. */
const SETTLED_SECONDS = 240;
const BASE_LAYER_RATE = 32_000;

const meanWorstLoss = (runs: Runs, window: LossWindow): number => mean(runs.map((run) => worstLoss(run, window)));
const lossRatios = (runs: Runs, others: Runs): Cases =>
  eachWindow((window) => meanWorstLoss(runs, window) / meanWorstLoss(others, window));
const largest = (runs: Runs): SweepRun => runs[runs.length - 1];

/** A receiver that never converges counts with the whole run. */
function convergenceTime(run: SweepRun): number {
  return mean(receiversOf(run).map((receiver) => receiver.convergenceTime ?? run.summary.duration));
}

function correlation(xs: readonly number[], ys: readonly number[]): number {
  const covariance = (a: readonly number[], b: readonly number[]): number =>
    mean(a.map((value, index) => value * b[index])) - mean(a) * mean(b);
  return covariance(xs, ys) / Math.sqrt(covariance(xs, xs) * covariance(ys, ys));
}

export const sessionSize: Experiment = {
  name: 'rlm-session-size',
  title: 'Session size and convergence time',
  source: 'Figs. 10 and 11',
  inferred: ['One router behind the bottleneck, with a link to each receiver, and the sizes.'],
  figures: (runs) => [
    worstLossFigure(runs, SIZE, 'Receivers'),
    {
      title: 'Convergence time against receivers',
      x: { label: 'Receivers', log: true },
      y: { label: 'Mean convergence time', unit: 's' },
      lines: [meanLine('Convergence time', runs, SIZE, convergenceTime)],
    },
  ],
  claims: [
    {
      says: "The worst loss does not depend on the session's size.",
      paper: '"essentially independent", read as within a factor of 2 while the size grows 16-fold',
      measured: 'doublings from the smaller half of the sizes to the larger',
      measure(runs) {
        const [smaller, larger] = [runs.slice(0, runs.length / 2), runs.slice(runs.length / 2)];
        return eachWindow((window) => Math.log2(meanWorstLoss(larger, window) / meanWorstLoss(smaller, window)));
      },
      accept: { min: -1, max: 1 },
    },
    {
      says: 'Long-term loss stays low in the largest session.',
      paper: '"only about 1%"',
      measured: 'worst loss in 100 s',
      unit: 'fraction',
      measure: (runs) => worstLoss(largest(runs), '100'),
      accept: { max: 0.0125 },
    },
    {
      says: "Convergence time grows with the logarithm of the session's size.",
      paper: '"a linear trend in the log plot"',
      measured: "correlation with log size, less the alternative's; 600 s where a receiver does not converge",
      measure(runs) {
        const [sizes, times] = [runs.map((run) => valueOf(run, SIZE)), runs.map(convergenceTime)];
        const withLog = correlation(sizes.map(Math.log), times);
        return { 'against no growth': withLog, 'against linear growth': withLog - correlation(sizes, times) };
      },
      accept: { above: 0 },
    },
  ],
};

function lossByCase(title: string, runs: Runs, varied: string, size: string): Figure {
  return {
    title,
    x: { label: 'Receivers', log: true },
    y: { label: 'Worst loss', unit: 'fraction' },
    lines: Array.from(
      groupBy(runs, (run) => run.values[varied]),
      ([label, group]) => meanLine(label, group, size, (run) => worstLoss(run, '10')),
    ),
  };
}

const mixed = (runs: Runs): Runs => where(runs, { network: 'mixed' });

const doublings = (runs: Runs, window: LossWindow): number =>
  Math.log2(worstLoss(largest(mixed(runs)), window) / worstLoss(mixed(runs)[0], window));

export const mixedBandwidths: Experiment = {
  name: 'rlm-mixed-bandwidths',
  title: 'Mixed bandwidths',
  source: 'Fig. 12',
  inferred: ['Half of the receivers are behind a second link, of half the rate; and the sizes.'],
  figures: (runs) => [
    worstLossFigure(mixed(runs), 'receivers', 'Receivers'),
    lossByCase('Worst loss in 10 s on each network', runs, 'network', 'receivers'),
  ],
  claims: [
    {
      says: 'Mixed bandwidths raise the loss only a little.',
      paper: '"comparable though somewhat higher"',
      measured: 'worst loss, mixed ÷ even bandwidths',
      measure: (runs) => lossRatios(mixed(runs), where(runs, { network: 'even' })),
      accept: { min: 1, max: 2 },
      whyNot:
        "A slow receiver whose experiment overlaps a fast one's must measure its loss before it drops the layer. One layer too many loses 24% there, just under ns-2's threshold of 25%, so it can keep the layer for many seconds. The authors' own code does the same (node bench/validate-rlm.js). The fitted threshold ends those stays.",
    },
    {
      says: "The session's size matters more to short-term loss.",
      paper: '"more notable on short-term time scales"',
      measured: 'doublings of the worst loss from the least size to the greatest, in 1 s − in 100 s',
      // Short windows lose far more at any size, so a difference in points would favour them whatever the trend.
      measure: (runs) => doublings(runs, '1') - doublings(runs, '100'),
      accept: { above: 0 },
      whyNot:
        'Those long stays come in large sessions, and multiply the long-term loss the most. With the fitted threshold the loss grows alike in all windows.',
      evidence: [{ measured: 'Doublings', measure: (runs) => eachWindow((window) => doublings(runs, window)) }],
    },
  ],
};

/** The paper's runs, without the variants that only our figures show. */
const isThePapers = ({ values }: SweepRun): boolean => values.network === undefined || values.network === 'mixed';

/**
 * The paper excepts join-experiments. Behind 20 s of delay one lasts over 40 s, which `convergenceTime` takes for a
 * move, so the level held longest counts too.
 */
const hasConverged = ({ convergenceTime: time, level, finalLevel, bestLevel }: ReceiverSummary): boolean =>
  (typeof time === 'number' || level === bestLevel) && [0, 1].includes(numberOf(finalLevel) - numberOf(bestLevel));

export const convergence: Experiment = {
  name: 'rlm-convergence',
  title: 'Convergence with one source',
  source: 'Section 4.1',
  sweeps: ['rlm-latency', 'rlm-session-size', 'rlm-mixed-bandwidths'],
  claims: [
    {
      says: 'Every receiver reaches the best level for its path, and keeps it.',
      paper: '"in all of the single-source simulations"',
      measured: 'receivers that converge, and end on that level or trying the next',
      unit: 'fraction',
      measure: (runs) =>
        casesOf(
          runs.filter(isThePapers),
          ({ values }) => Object.values(values).toReversed().join(', '),
          (run) => shareOf(receiversOf(run), hasConverged),
        ),
      accept: { min: 1 },
      everySeed: true,
    },
  ],
};

function settledThroughputs(run: SweepRun): number[] {
  return run.series
    .filter(({ name }) => name === 'throughput')
    .map(({ times, values }) => mean(values.filter((_, bin) => times[bin] >= SETTLED_SECONDS)));
}

const RATE_FOR_EACH_PAIR = 1_500_000;
const utilization = (run: SweepRun): number => mean(settledThroughputs(run)) / RATE_FOR_EACH_PAIR;
const spread = (rates: readonly number[]): number => Math.max(...rates) / Math.min(...rates);
const eachSize = (runs: Runs, measure: (run: SweepRun) => number): Cases =>
  casesBy(runs, 'pairs', 'sessions', ([run]) => measure(run));

export const manySessions: Experiment = {
  name: 'rlm-many-sessions',
  title: 'Many sessions on one link',
  source: 'Fig. 13',
  inferred: ['The shared link has 1.5 Mb/s for each pair, and the access links 10 Mb/s, all with 10 ms of delay.'],
  figures: (runs) => [
    worstLossFigure(runs, 'pairs', 'Sessions'),
    {
      title: 'Use of the shared link once settled',
      x: { label: 'Sessions', log: true },
      y: { label: 'Utilization', unit: 'fraction' },
      lines: [meanLine('Utilization', runs, 'pairs', utilization)],
    },
  ],
  claims: [
    {
      says: 'In every run the sessions fill the link.',
      paper: '"close to one"',
      measured: 'utilization after 240 s',
      unit: 'fraction',
      measure: (runs) => eachSize(runs, utilization),
      accept: { min: 0.9 },
      everySeed: true,
    },
    {
      says: 'They often share it unevenly.',
      paper: '"often unfair"',
      measured: 'runs in which one session gets a quarter more than another',
      unit: 'fraction',
      measure: (runs) => shareOf(runs, (run) => spread(settledThroughputs(run)) >= 1.25),
      accept: { min: 0.25 },
    },
    {
      says: 'No session is ever starved.',
      paper: 'none, read as twice the base layer or more',
      measured: 'lowest throughput of a session after 240 s',
      unit: 'bps',
      measure: (runs) => eachSize(runs, (run) => Math.min(...settledThroughputs(run))),
      accept: { min: 2 * BASE_LAYER_RATE },
      everySeed: true,
    },
    {
      says: 'Long-term loss stays low.',
      paper: 'under 1%',
      measured: 'worst loss in 100 s',
      unit: 'fraction',
      measure: (runs) => eachSize(runs, (run) => worstLoss(run, '100')),
      accept: { below: 0.01 },
    },
    {
      says: 'Medium-term loss stays moderate.',
      paper: '"a few percent"',
      measured: 'worst loss in 10 s',
      unit: 'fraction',
      measure: (runs) => eachSize(runs, (run) => worstLoss(run, '10')),
      accept: { max: 0.05 },
    },
  ],
};

export const red: Experiment = {
  name: 'rlm-red',
  title: 'RED against drop-tail',
  source: 'Section 5',
  inferred: ["The whole network: it is that of Fig. 10, with RED's usual thresholds."],
  figures: (runs) => [lossByCase('Worst loss in 10 s with each queue', runs, 'queue', SIZE)],
  claims: [
    {
      says: 'RED lowers the loss.',
      paper: 'it "indeed improves"',
      measured: 'worst loss, RED ÷ drop-tail',
      measure: (runs) => lossRatios(where(runs, { queue: 'RED' }), where(runs, { queue: 'drop-tail' })),
      accept: { below: 1 },
      whyNot:
        "With ns-2's weight of 0.002, RED's average queue does not reach its lower threshold in the half second that a failed experiment lasts, so RED acts as drop-tail does.",
    },
  ],
};
