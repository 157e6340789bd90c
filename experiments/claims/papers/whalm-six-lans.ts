import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Figure } from '../../../web/sweep/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment } from '../paper.ts';
import { meanLine, receiversOf, seriesOf, timeLine, where } from './measures.ts';

const PROTOCOL = 'sessions.video.protocol';
const PROTOCOLS = ['whalm', 'halm'];
const WIRELESS_LANS = [1, 2, 3];
const WIRED_LANS = [4, 5, 6];
const LANS = [...WIRELESS_LANS, ...WIRED_LANS];
const TOPOLOGY = 'The rates, delays and queues of all links, the wireless loss, and the receivers on each LAN.';

type Measure = (run: SweepRun) => number;

const accuracyOf: Measure = ({ summary }) => Number(summary.sessions[0].figures?.accuracy);

function videoOn(run: SweepRun, lans: readonly number[]): number[] {
  const onLans = receiversOf(run, 'video').filter(({ host }) => lans.some((lan) => host.startsWith(`lan${lan}-`)));
  return onLans.map(({ throughput }) => throughput);
}

const totalThroughput: Measure = (run) => videoOn(run, LANS).reduce((sum, throughput) => sum + throughput);
const wirelessThroughput: Measure = (run) => mean(videoOn(run, WIRELESS_LANS));
const tcpOn = (run: SweepRun, lan: number): ReceiverSummary => receiversOf(run, 'ftp')[lan - 1];

/** WHALM's value and HALM's, each a mean over its runs. */
function both(runs: readonly SweepRun[], measure: Measure): number[] {
  return PROTOCOLS.map((protocol) => mean(where(runs, { [PROTOCOL]: protocol }).map(measure)));
}

export const accuracy: Experiment = {
  name: 'whalm-accuracy',
  title: 'Accuracy of the layer rates',
  source: 'Fig. 5a',
  inferred: TOPOLOGY,
  figures: (runs) => [
    {
      title: 'Fairness index over that of the optimal rates',
      x: { label: 'Receivers' },
      y: { label: 'Accuracy', unit: 'fraction' },
      lines: PROTOCOLS.map((protocol) =>
        meanLine(protocol, where(runs, { [PROTOCOL]: protocol }), 'receivers', accuracyOf),
      ),
    },
  ],
  claims: [
    {
      says: "WHALM's layer rates are nearer the optimum than HALM's.",
      paper: '"better accuracy"',
      measured: "WHALM's accuracy less HALM's, over all sizes",
      unit: 'fraction',
      measure: (runs) => both(runs, accuracyOf).reduce((whalm, halm) => whalm - halm),
      accept: { min: 0 },
    },
  ],
};

function throughputFigure(runs: readonly SweepRun[], title: string, measure: Measure): Figure {
  return {
    title,
    x: { label: 'Wireless loss', unit: 'fraction' },
    y: { label: 'Throughput', unit: 'bps' },
    lines: PROTOCOLS.flatMap((protocol) =>
      ['with TCP', 'without TCP'].map((tcp) =>
        meanLine(`${protocol}, ${tcp}`, where(runs, { [PROTOCOL]: protocol, tcp }), 'loss', measure),
      ),
    ),
  };
}

function beatsHalm(says: string, tcp: string, measure: Measure): Claim {
  return {
    says,
    paper: '"higher throughput"',
    measured: `WHALM's throughput over HALM's at 4% loss, ${tcp}`,
    measure: (runs) => both(where(runs, { loss: '4%', tcp }), measure).reduce((whalm, halm) => whalm / halm),
    accept: { min: 1 },
  };
}

export const throughput: Experiment = {
  name: 'whalm-throughput',
  title: 'Throughput',
  source: 'Fig. 5b',
  inferred: TOPOLOGY,
  figures: (runs) => [
    throughputFigure(runs, 'All receivers together', totalThroughput),
    throughputFigure(runs, 'A wireless receiver, on average', wirelessThroughput),
  ],
  claims: [
    beatsHalm('All receivers together get more under WHALM than under HALM.', 'with TCP', totalThroughput),
    beatsHalm('Wireless receivers get more under WHALM than under HALM.', 'with TCP', wirelessThroughput),
    beatsHalm('They also get more when they have their links to themselves.', 'without TCP', wirelessThroughput),
  ],
};

/** The coefficient of variation of a host's throughput, second by second, after the warm-up. */
function variation(run: SweepRun, host: string): number {
  const { times, values } = seriesOf(run, host, 'throughput');
  const rates = values.filter((_, bin) => times[bin] >= run.summary.warmup);
  const centre = mean(rates);
  return Math.sqrt(mean(rates.map((rate) => (rate - centre) * (rate - centre)))) / centre;
}

/** Those that the paper plots. */
const PLOTTED_LANS = [1, 2, 3, 4];

export const tcpSharing: Experiment = {
  name: 'whalm-tcp-sharing',
  title: 'Sharing with TCP',
  source: 'Fig. 6',
  inferred: `${TOPOLOGY} The TCP flows of LANs 1 to 3 cross a wireless hop too.`,
  figures: ([run]) =>
    PLOTTED_LANS.map((lan) => ({
      title: `Switch ${lan}, seed ${run.seed}`,
      x: { label: 'Time', unit: 's' },
      y: { label: 'Throughput', unit: 'bps' },
      lines: [
        timeLine('WHALM', seriesOf(run, `lan${lan}-1`, 'throughput')),
        timeLine('TCP', seriesOf(run, `client-${lan}`, 'throughput')),
      ],
    })),
  claims: [
    {
      says: 'TCP keeps its share of the wired LANs.',
      paper: '"TCP friendliness is preserved"; the bound of one half is ours',
      measured: "the worst-off wired TCP flow's throughput over half of its link",
      measure: ([run]) =>
        Math.min(...WIRED_LANS.map((lan) => (2 * tcpOn(run, lan).throughput) / Number(tcpOn(run, lan).pathCapacity))),
      accept: { min: 0.5 },
    },
    {
      says: 'On the wireless LANs WHALM uses more bandwidth than TCP.',
      paper: '"higher bandwidth usage"',
      measured: "WHALM's throughput over TCP's, LANs 1 to 3",
      measure: ([run]) => wirelessThroughput(run) / mean(WIRELESS_LANS.map((lan) => tcpOn(run, lan).throughput)),
      accept: { min: 1 },
    },
    {
      says: "WHALM's rate is smoother than TCP's.",
      paper: '"smoother behavior"',
      measured: "coefficient of variation of WHALM's throughput over TCP's, LANs 1 to 4",
      measure: ([run]) =>
        mean(PLOTTED_LANS.map((lan) => variation(run, `lan${lan}-1`))) /
        mean(PLOTTED_LANS.map((lan) => variation(run, `client-${lan}`))),
      accept: { max: 1 },
    },
  ],
};
