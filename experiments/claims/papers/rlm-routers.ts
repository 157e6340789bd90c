// The paper's arguments about routers. It tests none of them, so every network here is ours.
import { missingFfmpeg } from '../../../media/ffmpeg.ts';
import { jainIndex } from '../../../results/summarize.ts';
import type { Line } from '../../../web/chart/figure.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import {
  casesBy,
  casesOf,
  meanLine,
  numberOf,
  receiversOf,
  type Runs,
  valueOf,
  where,
  withinAQuarter,
} from './measures.ts';
import { failedExperiments } from './rlm-one-receiver.ts';
import { eachWindow, worstLoss, worstLossFigure } from './rlm-worst-loss.ts';

const DROP = 'links.bottleneck.queue.type';
const LAYERS = 'sessions.video.params.initialLayers';
const SIZE = 'hosts.receiver.count';
const RIVAL = 'sessions.other.protocol';
const LATENCY = 'links.lan.leaveLatency';

type Measure = (run: SweepRun) => number;

const bottleneckDrops: Measure = ({ summary }) =>
  numberOf(summary.links.find(({ name }) => name === 'bottleneck')?.queueDrops);

const linesByDrop = (runs: Runs, varied: string, measure: Measure): Line[] => [
  meanLine('Drop-tail', where(runs, { [DROP]: 'droptail' }), varied, measure),
  meanLine('Priority drop', where(runs, { [DROP]: 'priority' }), varied, measure),
];

const psnr: Measure = (run) => numberOf(receiversOf(run)[0].video?.meanFramePsnr);

/** The picture with more layers than the three that fit, less that with three. */
function gainFromGreed(runs: Runs, drop: string): Cases {
  const own = where(runs, { [DROP]: drop });
  const [fitting] = where(own, { [LAYERS]: '3' });
  const greedy = own.filter((run) => valueOf(run, LAYERS) > 3);
  return casesBy(greedy, LAYERS, 'layers', ([run]) => psnr(run) - psnr(fitting));
}

export const greedyReceiver: Experiment = {
  name: 'rlm-greedy-receiver',
  title: 'Priority drop and a greedy receiver',
  source: 'Fig. 2',
  isOurOwn: true,
  inferred: ['The whole network: three of six equal layers fit the link, and quality is the PSNR of a generated clip.'],
  missing: missingFfmpeg,
  figures: (runs) => [
    {
      title: 'Picture against the layers requested',
      x: { label: 'Layers requested' },
      y: { label: 'Mean PSNR', unit: 'dB' },
      lines: linesByDrop(runs, LAYERS, psnr),
    },
  ],
  claims: [
    {
      says: 'When drops ignore a packet’s layer, asking for more than the link carries spoils the picture.',
      paper: '"quality degrades"',
      measured: 'PSNR − that of the layers that fit',
      unit: 'dB',
      measure: (runs) => gainFromGreed(runs, 'droptail'),
      accept: { below: -1 },
    },
    {
      says: 'Under priority drop it costs nothing, so nothing holds a greedy receiver back.',
      paper: '"quality remains constant"',
      measured: 'PSNR − that of the layers that fit',
      unit: 'dB',
      measure: (runs) => gainFromGreed(runs, 'priority'),
      accept: { min: -1, max: 1 },
    },
  ],
};

export const priorityDrop: Experiment = {
  name: 'rlm-priority-drop',
  title: 'Priority drop and shared learning',
  source: 'Section 3.3',
  isOurOwn: true,
  inferred: ['The whole network: one bottleneck before all receivers, whose drops all come from failed experiments.'],
  figures: (runs) => [
    {
      title: 'Drops at the bottleneck against receivers',
      x: { label: 'Receivers', log: true },
      y: { label: 'Packets dropped' },
      lines: linesByDrop(runs, SIZE, bottleneckDrops),
    },
  ],
  claims: [
    {
      says: "Priority drop hides failed experiments from the others, so congestion grows faster with the session's size.",
      paper: 'it "interferes with the scalability"',
      measured: 'doublings of the drops from one receiver to the most, priority drop − drop-tail',
      measure(runs) {
        const [dropTail, priority] = ['droptail', 'priority'].map((drop) => {
          const drops = where(runs, { [DROP]: drop }).map(bottleneckDrops);
          return Math.log2(drops[drops.length - 1] / drops[0]);
        });
        return priority - dropTail;
      },
      accept: { above: 0 },
    },
  ],
};

/** The four layers that a quarter of the link carries. */
const FAIR_LEVEL_RATE = 480_000;

const fairness: Measure = (run) => numberOf(jainIndex(receiversOf(run).map(({ throughput }) => numberOf(throughput))));

function slowestRlm(run: SweepRun): number {
  const sessions = run.summary.sessions.filter(({ protocol }) => protocol === 'rlm');
  return Math.min(...sessions.flatMap(({ name }) => receiversOf(run, name)).map((one) => numberOf(one.throughput)));
}

const linesByRival = (runs: Runs, measure: Measure): Line[] => [
  { ...meanLine('Four RLM sessions', where(runs, { [RIVAL]: 'rlm' }), 'queue', measure), style: 'points' },
  { ...meanLine('Two beside two TCP flows', where(runs, { [RIVAL]: 'tcp' }), 'queue', measure), style: 'points' },
];

const eachRival = (runs: Runs, measure: (fair: SweepRun, dropTail: SweepRun) => number): Cases =>
  casesBy(runs, RIVAL, 'beside it', (own) =>
    measure(where(own, { queue: 'fair queuing' })[0], where(own, { queue: 'drop-tail' })[0]),
  );

export const fairQueuing: Experiment = {
  name: 'rlm-fair-queuing',
  title: 'Fair queuing',
  source: 'Section 5',
  isOurOwn: true,
  inferred: ['The whole network: four sessions on 3 Mb/s, and a queue for each session, served in turn.'],
  figures: (runs) => [
    {
      title: 'Fairness between the four with each queue',
      x: { label: 'Queue' },
      y: { label: "Jain's index" },
      lines: linesByRival(runs, fairness),
    },
    {
      title: 'The slowest RLM session with each queue',
      x: { label: 'Queue' },
      y: { label: 'Throughput', unit: 'bps' },
      lines: linesByRival(runs, slowestRlm),
    },
  ],
  claims: [
    {
      says: 'Fair queuing makes the sessions share more evenly.',
      paper: 'it serves "to improve fairness"',
      measured: "Jain's index, fair queuing − drop-tail",
      measure: (runs) => eachRival(runs, (fair, dropTail) => fairness(fair) - fairness(dropTail)),
      accept: { above: 0 },
      whyNot:
        'It holds beside TCP. Among RLM sessions alone, two take five layers and two take four with either queue, since that fills the link.',
      evidence: [
        {
          measured: "Jain's index among RLM sessions, which is 0.89 for such shares",
          measure: (runs) => casesOf(where(runs, { [RIVAL]: 'rlm' }), ({ values }) => values.queue, fairness),
        },
      ],
    },
    {
      says: 'With it, every RLM session finds its share.',
      paper: 'RLM "should work effectively in concert with it"',
      measured: 'the slowest session ÷ the layers that an even share carries',
      measure: (runs) => eachRival(runs, (fair) => slowestRlm(fair) / FAIR_LEVEL_RATE),
      accept: { min: 0.75 },
      everySeed: true,
    },
  ],
};

/** What six layers send beyond the 1.5 Mb/s of the link. */
const EXCESS_PACKET_RATE = (2_016_000 - 1_500_000) / 8000;

const dropsForEachFailure: Measure = (run) => bottleneckDrops(run) / failedExperiments(run).length;
const withLatency = (runs: Runs, latency: string): SweepRun => where(runs, { [LATENCY]: latency })[0];

export const leaveLatency: Experiment = {
  name: 'rlm-leave-latency',
  title: 'Leave latency',
  source: 'Section 5',
  isOurOwn: true,
  inferred: ["The whole network: one receiver, whose last hop has the latency. IGMP's defaults give 2 s."],
  figures: (runs) => [{ ...worstLossFigure(runs, LATENCY, 'Leave latency'), x: { label: 'Leave latency', unit: 's' } }],
  claims: [
    {
      says: 'A slow leave multiplies the loss.',
      paper: 'performance "depends critically" on it',
      measured: 'worst loss with 2 s ÷ with none',
      measure: (runs) =>
        eachWindow((window) => worstLoss(withLatency(runs, '2s'), window) / worstLoss(withLatency(runs, '0s'), window)),
      accept: { min: 2 },
    },
    {
      says: 'Congestion lasts for as long as the network delivers the layer.',
      paper: '"persists as long as"',
      measured: 'further drops for each failed experiment ÷ the excess rate times the latency',
      measure(runs) {
        const prompt = dropsForEachFailure(withLatency(runs, '0s'));
        const late = runs.filter((run) => valueOf(run, LATENCY) > 0);
        const ratio: Measure = (run) =>
          (dropsForEachFailure(run) - prompt) / (EXCESS_PACKET_RATE * valueOf(run, LATENCY));
        return casesBy(late, LATENCY, 'of latency', ([run]) => ratio(run));
      },
      accept: withinAQuarter(1),
    },
  ],
};
