// The experiments on the paper's topology 1.
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import {
  casesBy,
  numberOf,
  receiversOf,
  type Runs,
  seriesOf,
  shareOf,
  timeLine,
  valueOf,
  withinAQuarter,
} from './measures.ts';
import { eachWindow, type LossWindow, worstLoss, worstLossFigure } from './rlm-worst-loss.ts';

const DELAY = 'links.bottleneck.delay';
const AS_IN_NS2 = "The authors' own code misses it in the same way (node bench/validate-rlm.js).";

/** The receiver's stays above the level that its link carries. */
export function failedExperiments(run: SweepRun): { start: number; end: number }[] {
  const { times, values } = seriesOf(run, 'receiver', 'level');
  const [{ bestLevel = 0 }] = receiversOf(run);
  return times.flatMap((start, index) =>
    values[index] > bestLevel ? { start, end: times[index + 1] ?? run.summary.duration } : [],
  );
}

const convergenceTime = ([run]: Runs): number => numberOf(receiversOf(run)[0].convergenceTime);

export const samplePath: Experiment = {
  name: 'rlm-sample-path',
  title: 'Sample path',
  source: 'Fig. 8',
  figures([run]) {
    const path = timeLine('Level', seriesOf(run, 'receiver', 'level'));
    const end = { x: run.summary.duration, y: path.points[path.points.length - 1].y };
    return [
      {
        title: `Level of subscription, seed ${run.seed}`,
        x: { label: 'Time', unit: 's' },
        y: { label: 'Layers' },
        lines: [{ ...path, points: [...path.points, end] }],
      },
    ];
  },
  claims: [
    {
      says: 'The receiver soon reaches the best level.',
      paper: '"about half a minute"',
      measured: 'convergence time',
      unit: 's',
      measure: convergenceTime,
      accept: withinAQuarter(30),
      oneRun: true,
      whyNot: `Each experiment holds back the next for 9 s, the first detection time plus twice its deviation. The paper gives neither, and we take ns-2's. ${AS_IN_NS2}`,
      evidence: [
        { measured: 'With both halved', unit: 's', sweep: 'rlm-first-detection-time', measure: convergenceTime },
      ],
    },
    {
      says: 'Every failed join-experiment is short.',
      paper: 'under 1 s',
      measured: 'longest stay above the best level',
      unit: 's',
      measure: ([run]) => Math.max(...failedExperiments(run).map(({ start, end }) => end - start)),
      accept: { below: 1 },
      everySeed: true,
      oneRun: true,
    },
    {
      says: 'Join-experiments come ever more rarely.',
      paper: '"progressively larger" intervals',
      measured: 'intervals that are longer than the one before',
      unit: 'fraction',
      measure([run]) {
        const starts = failedExperiments(run).map(({ start }) => start);
        const gaps = starts.slice(1).map((start, index) => start - starts[index]);
        return shareOf(
          gaps.slice(1).map((gap, index) => gap - gaps[index]),
          (growth) => growth > 0,
        );
      },
      // A timer that does not back off gives one half.
      accept: { above: 0.5 },
      oneRun: true,
    },
  ],
};

/** The delay at which the curve's slope falls the most, on the figure's logarithmic axis. */
function kneeDelay(runs: Runs, window: LossWindow): number {
  const slope = (from: SweepRun, to: SweepRun): number =>
    (worstLoss(to, window) - worstLoss(from, window)) / Math.log(valueOf(to, DELAY) / valueOf(from, DELAY));
  const inner = runs.slice(1, -1);
  // Over two steps each way, since one seed's neighbouring points differ mostly by chance.
  const bends = inner.map(
    (run, index) => slope(runs[Math.max(0, index - 1)], run) - slope(run, runs[Math.min(runs.length - 1, index + 3)]),
  );
  const knee = inner[bends.indexOf(Math.max(...bends))];
  return knee ? valueOf(knee, DELAY) : NaN;
}

/** From the `shortest` delay to just under the `longest`, in seconds. */
function lossAtDelays(runs: Runs, shortest: number, longest: number, window: LossWindow): Cases {
  const own = runs.filter((run) => valueOf(run, DELAY) >= shortest && valueOf(run, DELAY) < longest);
  return casesBy(own, DELAY, 'of delay', ([run]) => worstLoss(run, window));
}

export const latency: Experiment = {
  name: 'rlm-latency',
  title: 'Latency',
  source: 'Fig. 9',
  figures: (runs) => [worstLossFigure(runs, DELAY, 'Link delay', 's')],
  claims: [
    {
      says: 'Long-term loss is low while the delay is under a second.',
      paper: 'under 1%',
      measured: 'worst loss in 100 s',
      unit: 'fraction',
      measure: (runs) => lossAtDelays(runs, 0, 1, '100'),
      accept: { below: 0.01 },
      whyNot: `A failed experiment loses packets for a round trip, so the loss grows with the delay. ${AS_IN_NS2}`,
      evidence: [{ measured: 'By delay', unit: 'fraction', measure: (runs) => lossAtDelays(runs, 0.1, 1, '100') }],
    },
    {
      says: 'Short-term loss is high even under 100 ms.',
      paper: '10 to 20%',
      measured: 'worst loss in 1 s',
      unit: 'fraction',
      measure: (runs) => lossAtDelays(runs, 0, 0.1, '1'),
      accept: { min: 0.1, max: 0.2 },
      whyNot: `The receiver leaves at the first gap, so on a short link a failed experiment costs only about ten packets. ${AS_IN_NS2}`,
      evidence: [{ measured: 'By delay', unit: 'fraction', measure: (runs) => lossAtDelays(runs, 0.01, 0.3, '1') }],
    },
    {
      says: 'The loss has a knee where the window is twice the delay.',
      paper: '"roughly"',
      measured: "twice the delay at the curve's sharpest bend ÷ window",
      // The knee for 100 s lies beyond the paper's longest delay.
      measure: (runs) => eachWindow((window) => (2 * kneeDelay(runs, window)) / Number(window), ['1', '10']),
      accept: { min: 0.5, max: 2 },
      whyNot: 'The curve for 1 s rounds off slowly from 0.3 to 2 s of delay, so chance picks its sharpest bend.',
      evidence: [
        { measured: 'Worst loss in 1 s', unit: 'fraction', measure: (runs) => lossAtDelays(runs, 0.1, 5, '1') },
      ],
    },
  ],
};
