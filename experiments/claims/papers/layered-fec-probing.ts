import { estimate, mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../sweep/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment } from '../paper.ts';
import { receiversOf, valueOf, where } from './measures.ts';

const PROBING = 'sessions.video.params.probing';
/** The cross traffic that leaves exactly the probe rate. */
const BALANCE = 1e6;

const gapOf = (run: SweepRun): number => Math.abs(valueOf(run, 'sessions.cross.params.rate') - BALANCE);

/** Probes above and below the spare bandwidth count together, as in the paper. */
function errorAt(runs: readonly SweepRun[], probing: string, gap: number): number {
  const atGap = where(runs, { [PROBING]: probing }).filter((run) => gapOf(run) === gap);
  return mean(atGap.map((run) => Number(receiversOf(run, 'video')[0].figures?.probeError)));
}

function gapsOf(runs: readonly SweepRun[]): number[] {
  return [...new Set(runs.map(gapOf))].sort((a, b) => a - b);
}

export const probeErrors: Experiment = {
  name: 'layered-fec-probe-errors',
  title: 'Probe errors',
  source: 'Fig. 8',
  inferred: 'Which link has which rate, the sizes of packets and queues, and the formula of fullsearch.',
  figures: (runs) => [
    {
      title: 'Errors of one probe',
      x: { label: 'Gap between probe rate and spare bandwidth', unit: 'bps' },
      y: { label: 'Probes that erred', unit: 'fraction' },
      lines: ['embedded', 'extra-packet'].map((probing) => ({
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
      says: 'A probe errs less as the gap to the spare bandwidth grows.',
      paper: '"decreased linearly"',
      measured: 'smallest fall in error from one gap to the next',
      unit: 'fraction',
      measure(runs) {
        const errors = gapsOf(runs).map((gap) => errorAt(runs, 'embedded', gap));
        return Math.min(...errors.slice(1).map((error, index) => errors[index] - error));
      },
      accept: { min: 0 },
    },
    {
      says: 'At a gap of 100 kb/s few probes err.',
      paper: 'only plotted; the bound of 10% is ours',
      measured: 'error of embedded probes at 100 kb/s',
      unit: 'fraction',
      measure: (runs) => errorAt(runs, 'embedded', 100e3),
      accept: { max: 0.1 },
    },
    {
      says: 'Embedded probes err about as often as probes of extra packets.',
      paper: '"very similarly"',
      measured: 'ratio of their errors over all gaps',
      measure(runs) {
        const overall = (probing: string): number => mean(gapsOf(runs).map((gap) => errorAt(runs, probing, gap)));
        return overall('embedded') / overall('extra-packet');
      },
      accept: { min: 0.8, max: 1.25 },
    },
    {
      says: 'Embedded probing leaves the mean rate as it is.',
      paper: '400 kb/s',
      measured: "the receiver's throughput",
      unit: 'bps',
      measure: (runs) =>
        mean(where(runs, { [PROBING]: 'embedded' }).map((run) => receiversOf(run, 'video')[0].throughput)),
      // The sender ends the run with the packets that it holds back for the next train.
      accept: { min: 398e3, max: 400e3 },
    },
  ],
};
