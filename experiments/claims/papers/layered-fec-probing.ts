import { estimate, mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../../core/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import { TOPOLOGY } from './layered-fec-scenarios.ts';
import { casesBy, casesOf, numberOf, receiversOf, type Runs, valueOf, where } from './measures.ts';

const PROBING = 'sessions.video.params.probing';
const METHODS = ['embedded', 'extra-packet'];
const CROSS_RATE = 'sessions.cross.params.rate';
/** The cross traffic that leaves exactly the probe rate. */
const BALANCE = 1e6;

const gapOf = (run: SweepRun): number => Math.abs(valueOf(run, CROSS_RATE) - BALANCE);

/** Probes above and below the spare bandwidth count together, as in the paper. */
function errorAt(runs: readonly SweepRun[], probing: string, gap: number): number {
  const atGap = where(runs, { [PROBING]: probing }).filter((run) => gapOf(run) === gap);
  return mean(atGap.map((run) => numberOf(receiversOf(run, 'video')[0].figures?.probeError)));
}

function gapsOf(runs: readonly SweepRun[]): number[] {
  return [...new Set(runs.map(gapOf))].sort((a, b) => a - b);
}

/** The fall in error for each step from one gap to the next, against that of a straight line through the ends. */
function slopes(runs: Runs, probing: string): Cases {
  const gaps = gapsOf(runs);
  const fall = (from: number, to: number): number =>
    (errorAt(runs, probing, from) - errorAt(runs, probing, to)) / (to - from);
  const straight = Math.abs(fall(gaps[0], gaps[gaps.length - 1]));
  const steps = gaps.slice(1).map((to, index) => [gaps[index], to]);
  return casesOf(
    steps,
    ([from, to]) => `${probing}, ${from / 1000} to ${to / 1000} kb/s`,
    ([from, to]) => fall(from, to) / straight,
  );
}

export const probeErrors: Experiment = {
  name: 'layered-fec-probe-errors',
  title: 'Probe errors',
  source: 'Fig. 8',
  inferred: [TOPOLOGY, 'Also the formula of fullsearch.'],
  figures: (runs) => [
    {
      title: 'Errors of one probe',
      x: { label: 'Gap between probe rate and spare bandwidth', unit: 'bps' },
      y: { label: 'Probes that erred', unit: 'fraction' },
      lines: METHODS.map((probing) => ({
        label: probing,
        points: gapsOf(runs).map((gap) => {
          const bySeed = [...groupBy(runs, (run) => run.seed).values()];
          const { mean: y, low, high } = estimate(bySeed.map((own) => errorAt(own, probing, gap)));
          return { x: gap, y, low, high };
        }),
      })),
    },
  ],
  claims: [
    {
      says: "A probe's error falls in a straight line as the gap to the spare bandwidth grows.",
      paper: '"decreased linearly"',
      measured: 'slope between two gaps ÷ overall slope',
      measure: (runs) => Object.assign({}, ...METHODS.map((probing) => slopes(runs, probing))),
      accept: { min: 0.5, max: 2 },
    },
    {
      says: 'Embedded probes err about as often as probes of extra packets.',
      paper: '"very similarly", read as within the standard error of its 100 tests',
      measured: 'difference of their errors',
      unit: 'fraction',
      measure: (runs) =>
        casesOf(
          gapsOf(runs),
          (gap) => `gap of ${gap / 1000} kb/s`,
          (gap) => errorAt(runs, 'embedded', gap) - errorAt(runs, 'extra-packet', gap),
        ),
      accept: { min: -0.05, max: 0.05 },
    },
  ],
};

export const probeRate: Experiment = {
  name: 'layered-fec-probe-rate',
  title: 'The rate while probing',
  source: 'Embedded probing performance',
  isOurOwn: true,
  sweeps: ['layered-fec-probe-errors'],
  claims: [
    {
      says: 'Embedded probing never changes the long-term rate.',
      paper: '400 kb/s, read as within 1%',
      measured: "the receiver's throughput",
      unit: 'bps',
      measure: (runs) =>
        casesBy(where(runs, { [PROBING]: 'embedded' }), CROSS_RATE, 'of cross traffic', ([run]) =>
          numberOf(receiversOf(run, 'video')[0].throughput),
        ),
      accept: { min: 396e3, max: 404e3 },
      everySeed: true,
    },
  ],
};
