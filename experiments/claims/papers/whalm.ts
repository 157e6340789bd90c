import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment, Paper } from '../paper.ts';
import { casesBy, meanLine, numberOf } from './measures.ts';
import { accuracy, tcpSharing, throughput } from './whalm-six-lans.ts';

const figure =
  (name: string) =>
  ({ summary }: SweepRun): number =>
    numberOf(summary.sessions[0].figures?.[name]);

const RECEIVERS = { label: 'Receivers', log: true };

const sessionSize: Experiment = {
  name: 'whalm-session-size',
  title: 'Scalable feedback',
  source: 'Sections 3 and 5',
  isOurOwn: true,
  inferred: ['The whole network, as the paper does not simulate this. The video is thin, so no link is congested.'],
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
      says: 'Feedback stays within the control bandwidth as the session grows.',
      paper: '20 kb/s on average',
      measured: "the receivers' reports together",
      unit: 'bps',
      measure: (runs) => casesBy(runs, 'receivers', 'receivers', ([run]) => figure('feedbackRate')(run)),
      accept: { max: 20e3 },
    },
  ],
};

export const whalm: Paper = {
  name: 'whalm',
  title: 'WHALM',
  citation:
    'Yin, Lin, Zhuang, Li and Ni, "Effective video multicast over wireless Internet: rate allocation and end-system based adaptation", IEICE Transactions on Communications, 2005',
  fitted: 'TCP is Reno, the variant that equation 2 models. The paper names none, and unfitted it is NewReno.',
  experiments: [accuracy, throughput, tcpSharing, sessionSize],
};
