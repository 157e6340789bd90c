import { mean } from '../estimate.ts';
import { meanLine, receiversOf, valueOf } from '../measures.ts';
import type { Experiment, Paper } from '../paper.ts';
import type { SweepRun } from '../sweep-run.ts';

const DELAY = 'links.bottleneck.delay';
const WINDOWS = ['1', '10', '100'] as const;

function worstLoss(run: SweepRun, window: (typeof WINDOWS)[number]): number {
  return Math.max(...receiversOf(run).map((receiver) => receiver.worstLoss[window]));
}

const latency: Experiment = {
  name: 'rlm-latency',
  title: 'Latency',
  source: 'Fig. 9',
  figures: (runs) => [
    {
      title: 'Worst loss against link delay',
      x: { label: 'Link delay', unit: 's', log: true },
      y: { label: 'Worst loss', unit: 'fraction' },
      lines: WINDOWS.map((window) => meanLine(`${window} s window`, runs, DELAY, (run) => worstLoss(run, window))),
    },
  ],
  claims: [
    {
      says: 'Short-term loss is high even on short links.',
      paper: '10 to 20%',
      measured: 'worst loss in 1 s, mean over delays under 100 ms',
      unit: 'fraction',
      measure: (runs) => mean(runs.filter((run) => valueOf(run, DELAY) < 0.1).map((run) => worstLoss(run, '1'))),
      accept: { min: 0.1, max: 0.2 },
    },
  ],
};

export const rlm: Paper = {
  name: 'rlm',
  title: 'RLM',
  citation: 'McCanne, Jacobson and Vetterli, "Receiver-driven Layered Multicast", ACM SIGCOMM, 1996',
  experiments: [latency],
};
