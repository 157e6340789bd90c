// The experiments on the paper's topology 1.
import { mean } from '../../sweep/estimate.ts';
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
/** A curve has reached its knee at this share of its plateau. */
const KNEE_HEIGHT = 0.9;

/** The receiver's stays above the level that its link carries. */
export function failedExperiments(run: SweepRun): { start: number; end: number }[] {
  const { times, values } = seriesOf(run, 'receiver', 'level');
  const [{ bestLevel = 0 }] = receiversOf(run);
  return times.flatMap((start, index) =>
    values[index] > bestLevel ? { start, end: times[index + 1] ?? run.summary.duration } : [],
  );
}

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
      measure: ([run]) => numberOf(receiversOf(run)[0].convergenceTime),
      accept: withinAQuarter(30),
      whyNot:
        'It starts no experiment until its last has outlasted the detection time, whose first value the paper does not give. We take 5 s from ns-2; 2.5 s gives about 29 s.',
    },
    {
      says: 'Every failed join-experiment is short.',
      paper: 'under 1 s',
      measured: 'longest stay above the best level',
      unit: 's',
      measure: ([run]) => Math.max(...failedExperiments(run).map(({ start, end }) => end - start)),
      accept: { below: 1 },
      everySeed: true,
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
    },
  ],
};

/** The delay at which the curve first reaches its knee, interpolated on the figure's logarithmic axis. */
function kneeDelay(runs: readonly SweepRun[], window: LossWindow): number {
  const losses = runs.map((run) => worstLoss(run, window));
  // A mean, since the highest of several noisy values lies above the plateau.
  const plateau = mean(losses.filter((_, index) => valueOf(runs[index], DELAY) >= Number(window)));
  const height = KNEE_HEIGHT * plateau;
  const after = losses.findIndex((loss) => loss >= height);
  if (after === -1) return NaN;
  if (after === 0) return valueOf(runs[0], DELAY);
  const share = (height - losses[after - 1]) / (losses[after] - losses[after - 1]);
  const [shorter, longer] = [valueOf(runs[after - 1], DELAY), valueOf(runs[after], DELAY)];
  return shorter * Math.exp(share * Math.log(longer / shorter));
}

function lossAtDelaysUnder(runs: Runs, delay: number, window: LossWindow): Cases {
  const short = runs.filter((run) => valueOf(run, DELAY) < delay);
  return casesBy(short, DELAY, 'of delay', ([run]) => worstLoss(run, window));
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
      measure: (runs) => lossAtDelaysUnder(runs, 1, '100'),
      accept: { below: 0.01 },
      whyNot:
        'It holds up to 100 ms. A failed experiment loses packets for a round trip, and from 300 ms the worst 100 s hold enough of those to pass 1%.',
    },
    {
      says: 'Short-term loss is high even under 100 ms.',
      paper: '10 to 20%',
      measured: 'worst loss in 1 s',
      unit: 'fraction',
      measure: (runs) => lossAtDelaysUnder(runs, 0.1, '1'),
      accept: { min: 0.1, max: 0.2 },
      whyNot:
        'The receiver leaves at the first gap, so a failed experiment costs only about ten packets. The loss passes 10% between 30 and 100 ms.',
    },
    {
      says: 'The loss has a knee where the window is twice the delay.',
      paper: '"roughly"',
      measured: 'twice the delay at 90% of the plateau ÷ window',
      // The knee for 100 s lies beyond the paper's longest delay.
      measure: (runs) => eachWindow((window) => (2 * kneeDelay(runs, window)) / Number(window), ['1', '10']),
      accept: { min: 0.5, max: 2 },
      whyNot: 'The curve for 1 s bends near 0.5 s but goes on rising slowly, so it nears its plateau late.',
    },
  ],
};
