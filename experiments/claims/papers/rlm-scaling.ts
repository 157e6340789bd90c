// The experiments on the paper's topologies 2 to 4.
import type { Figure } from '../../../web/sweep/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../sweep/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment } from '../paper.ts';
import { meanLine, receiversOf, valueOf, where } from './measures.ts';
import { type LossWindow, worstLoss, worstLossFigure } from './rlm-worst-loss.ts';

type Runs = readonly SweepRun[];

const SIZE = 'hosts.receiver.count';
/** Every receiver has started by 120 s, and has had as long again to settle. */
const SETTLED_SECONDS = 240;
const BASE_LAYER_RATE = 32_000;

const meanWorstLoss = (runs: Runs, window: LossWindow): number => mean(runs.map((run) => worstLoss(run, window)));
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

function reachesBestLevel(select: (runs: Runs) => Runs): Claim {
  return {
    says: 'Every receiver ends at the best level for its path.',
    paper: 'all of them',
    measured: 'receivers whose final level is the best',
    unit: 'fraction',
    measure: (runs) =>
      mean(select(runs).flatMap((run) => receiversOf(run).map((one) => Number(one.finalLevel === one.bestLevel)))),
    accept: { min: 1 },
  };
}

function independentOfSize(window: LossWindow): Claim {
  return {
    says: `The worst loss in ${window} s does not depend on the session's size.`,
    paper: '"essentially independent"',
    measured: 'larger half of the sizes ÷ smaller half',
    measure: (runs) =>
      meanWorstLoss(runs.slice(runs.length / 2), window) / meanWorstLoss(runs.slice(0, runs.length / 2), window),
    accept: { min: 0.8, max: 1.25 },
  };
}

export const sessionSize: Experiment = {
  name: 'rlm-session-size',
  title: 'Session size and convergence time',
  source: 'Figs. 10 and 11',
  inferred: 'One router behind the bottleneck, with a link to each receiver; the sizes are our choice.',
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
    independentOfSize('1'),
    {
      ...independentOfSize('100'),
      whyNot:
        'A failed experiment costs about the same at any size, but a large session makes more of them in its worst 100 s, as the first of many join timers fires sooner. The loss doubles from 1 to 128 receivers, and stays near 0.5%.',
    },
    {
      says: 'Long-term loss stays low in the largest session.',
      paper: '"only about 1%"',
      measured: 'worst loss in 100 s',
      unit: 'fraction',
      measure: (runs) => worstLoss(largest(runs), '100'),
      accept: { max: 0.0125 },
    },
    reachesBestLevel((runs) => runs),
    {
      says: 'Larger sessions converge more slowly.',
      paper: 'a rising trend',
      measured: 'convergence time, largest session ÷ one receiver',
      measure: (runs) => convergenceTime(largest(runs)) / convergenceTime(runs[0]),
      accept: { min: 1 },
    },
    {
      says: "Convergence time follows the logarithm of the session's size.",
      paper: '"a linear trend in the log plot"',
      measured: 'correlation with log size − correlation with size',
      measure(runs) {
        const [sizes, times] = [runs.map((run) => valueOf(run, SIZE)), runs.map(convergenceTime)];
        return correlation(sizes.map(Math.log), times) - correlation(sizes, times);
      },
      accept: { min: 0 },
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

export const mixedBandwidths: Experiment = {
  name: 'rlm-mixed-bandwidths',
  title: 'Mixed bandwidths',
  source: 'Fig. 12',
  inferred: 'Half of the receivers are behind a second link, of half the rate; the sizes are our choice.',
  figures: (runs) => [
    worstLossFigure(mixed(runs), 'receivers', 'Receivers'),
    lossByCase('Worst loss in 10 s on each network', runs, 'network', 'receivers'),
  ],
  claims: [
    reachesBestLevel(mixed),
    {
      says: 'Mixed bandwidths raise the loss only a little.',
      paper: '"comparable though somewhat higher", read as up to twice',
      measured: 'worst loss in 10 s, mixed ÷ even bandwidths',
      measure: (runs) => meanWorstLoss(mixed(runs), '10') / meanWorstLoss(where(runs, { network: 'even' }), '10'),
      accept: { min: 1, max: 2 },
      whyNot:
        "A slow receiver whose experiment overlaps a fast one's must measure its loss before it drops the layer, as the paper describes. One layer too many loses 24% on the slow link, just under the 25% threshold that we take from ns-2 (the paper gives none), so it can keep the layer for many seconds. The second figure shows a threshold of 15% beside it.",
    },
    {
      says: "The session's size matters more to short-term loss.",
      paper: '"more notable on short-term time scales"',
      measured: 'rise of the worst loss with size, in 1 s − in 100 s',
      unit: 'fraction',
      measure(runs) {
        const rise = (window: LossWindow): number =>
          worstLoss(largest(mixed(runs)), window) - worstLoss(mixed(runs)[0], window);
        return rise('1') - rise('100');
      },
      accept: { min: 0 },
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

export const manySessions: Experiment = {
  name: 'rlm-many-sessions',
  title: 'Many sessions on one link',
  source: 'Fig. 13',
  inferred: 'The shared link has 1.5 Mb/s for each pair, and the access links 10 Mb/s, all with 10 ms of delay.',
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
      says: 'Together the sessions fill the link.',
      paper: '"close to one", read as 90% or more',
      measured: 'utilization after 240 s, mean over the sizes',
      unit: 'fraction',
      measure: (runs) => mean(runs.map(utilization)),
      accept: { min: 0.9 },
    },
    {
      says: 'They share it unevenly.',
      paper: '"often unfair"',
      measured: 'highest ÷ lowest throughput, mean over the sizes',
      measure: (runs) => mean(runs.map((run) => spread(settledThroughputs(run)))),
      accept: { min: 1.25 },
    },
    {
      says: 'No session is starved.',
      paper: 'none, read as twice the base layer or more',
      measured: 'lowest throughput at any size',
      unit: 'bps',
      measure: (runs) => Math.min(...runs.flatMap(settledThroughputs)),
      accept: { min: 2 * BASE_LAYER_RATE },
    },
    {
      says: 'Long-term loss stays low.',
      paper: 'under 1%',
      measured: 'worst loss in 100 s, mean over the sizes',
      unit: 'fraction',
      measure: (runs) => meanWorstLoss(runs, '100'),
      accept: { max: 0.01 },
    },
    {
      says: 'Medium-term loss stays moderate.',
      paper: '"a few percent", read as up to 5%',
      measured: 'worst loss in 10 s, mean over the sizes',
      unit: 'fraction',
      measure: (runs) => meanWorstLoss(runs, '10'),
      accept: { max: 0.05 },
    },
  ],
};

export const red: Experiment = {
  name: 'rlm-red',
  title: 'RED against drop-tail',
  source: 'Section 5',
  inferred: "The paper gives no network and no settings: this is the session-size network, with RED's usual values.",
  figures: (runs) => [lossByCase('Worst loss in 10 s with each queue', runs, 'queue', SIZE)],
  claims: [
    {
      says: 'RED lowers the loss.',
      paper: 'it "indeed improves"',
      measured: 'worst loss in 10 s, RED ÷ drop-tail',
      measure: (runs) =>
        meanWorstLoss(where(runs, { queue: 'RED' }), '10') / meanWorstLoss(where(runs, { queue: 'drop-tail' }), '10'),
      accept: { max: 0.99 },
      whyNot:
        "With the usual weight of 0.002, RED's average queue does not reach its lower threshold in the half second that a failed experiment lasts, so RED acts as drop-tail does. With a weight of 0.1 the loss is about a fifth lower, as the figure shows.",
    },
  ],
};
