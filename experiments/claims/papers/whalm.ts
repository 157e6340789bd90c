import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment, Paper } from '../paper.ts';
import { meanLine } from './measures.ts';
import { accuracy, tcpSharing, throughput } from './whalm-six-lans.ts';

const figure =
  (name: string) =>
  ({ summary }: SweepRun): number =>
    Number(summary.sessions[0].figures?.[name]);

const largest =
  (name: string) =>
  (runs: readonly SweepRun[]): number =>
    Math.max(...runs.map(figure(name)));

const RECEIVERS = { label: 'Receivers', log: true };

const sessionSize: Experiment = {
  name: 'whalm-session-size',
  title: 'Scalable feedback',
  source: 'Sections 3 and 5',
  inferred:
    'The whole network: the paper argues these claims, and does not simulate them. The video is thin, so links lose packets but are not congested.',
  figures: (runs) =>
    [
      { name: 'sessionSizeError', label: 'Error of the estimated session size', unit: 'fraction' },
      { name: 'feedbackRate', label: 'Feedback', unit: 'bps' },
      { name: 'controlPeriod', label: 'Control period', unit: 's' },
    ].map(({ name, ...y }) => ({
      title: `${y.label}, as the session grows`,
      x: RECEIVERS,
      y,
      lines: [meanLine('whalm', runs, 'receivers', figure(name))],
    })),
  claims: [
    {
      says: 'The sender can count the receivers from a sample of them.',
      paper: 'equation 10; the bound of 15% is ours',
      measured: 'mean error of the estimate, at the worst size',
      unit: 'fraction',
      measure: largest('sessionSizeError'),
      accept: { max: 0.15 },
    },
    {
      says: 'Feedback stays within the control bandwidth at every size.',
      paper: '20 kb/s',
      measured: "the receivers' reports together, at the worst size",
      unit: 'bps',
      measure: largest('feedbackRate'),
      accept: { max: 20e3 },
    },
  ],
};

export const whalm: Paper = {
  name: 'whalm',
  title: 'WHALM',
  citation:
    'Yin, Lin, Zhuang, Li and Ni, "Effective video multicast over wireless Internet: rate allocation and end-system based adaptation", IEICE Transactions on Communications, 2005',
  experiments: [accuracy, throughput, tcpSharing, sessionSize],
};
