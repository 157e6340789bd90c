import { allocateRates, meanFairness, operatingPoints } from '../../../protocols/whalm/allocate-rates.ts';
import { whalmParams } from '../../../protocols/whalm/params.ts';
import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Figure } from '../../../web/chart/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import {
  casesBy,
  casesOf,
  meanLine,
  numberOf,
  receiversOf,
  type Runs,
  seriesOf,
  timeLine,
  valueAt,
  where,
} from './measures.ts';

const PROTOCOL = 'sessions.video.protocol';
const PROTOCOLS = ['whalm', 'halm'];
const WIRELESS_LANS = [1, 2, 3];
const LANS = [1, 2, 3, 4, 5, 6];
const INFERRED = [
  'The rates, delays and queues of all links, the wireless loss, and the receivers on each LAN. The TCP flows of LANs 1 to 3 cross a wireless hop too, and all have the least timeout of 1 s that ns-2 had from 2001 to 2004.',
];

type Measure = (run: SweepRun) => number;

const { maxLayers, ...CODER } = whalmParams.parse({});

/**
 * Equation 13, with one yardstick for both protocols: a receiver's exact bandwidth is half of its LAN's link, which it
 * shares with one TCP flow. The summary's `accuracy` trusts each protocol's own estimates, so wrong ones cost nothing.
 */
function accuracyOf(run: SweepRun): number {
  const { warmup, duration } = run.summary;
  const shares = LANS.map((lan) => videoOn(run, [lan])[0].pathCapacity / 2);
  const layers = run.series.filter(({ name }) => name === 'layerRates');
  const fairness = Array.from({ length: duration - warmup }, (_, second) => {
    const rates = layers.map((series) => valueAt(series, warmup + second)).filter(Number.isFinite);
    return meanFairness(rates, shares);
  });
  return mean(fairness) / meanFairness(allocateRates(operatingPoints(CODER), shares, maxLayers), shares);
}

function videoOn(run: SweepRun, lans: readonly number[]): ReceiverSummary[] {
  return receiversOf(run, 'video').filter(({ host }) => lans.some((lan) => host.startsWith(`lan${lan}-`)));
}

const throughputsOn = (run: SweepRun, lans: readonly number[]): number[] =>
  videoOn(run, lans).map(({ throughput }) => numberOf(throughput));
const totalThroughput: Measure = (run) => throughputsOn(run, LANS).reduce((sum, throughput) => sum + throughput);
const wirelessThroughput: Measure = (run) => mean(throughputsOn(run, WIRELESS_LANS));
const tcpOn = (run: SweepRun, lan: number): number =>
  mean(
    receiversOf(run, 'ftp').flatMap(({ host, throughput }) => (host === `client-${lan}` ? numberOf(throughput) : [])),
  );

/** WHALM's value and HALM's, each a mean over its runs. */
function both(runs: readonly SweepRun[], measure: Measure): number[] {
  return PROTOCOLS.map((protocol) => mean(where(runs, { [PROTOCOL]: protocol }).map(measure)));
}

const leadBySize = (runs: Runs): Cases =>
  casesBy(runs, 'receivers', 'receivers', (own) => both(own, accuracyOf).reduce((whalm, halm) => whalm - halm));

export const accuracy: Experiment = {
  name: 'whalm-accuracy',
  title: 'Accuracy of the layer rates',
  source: 'Fig. 5a',
  inferred: [...INFERRED, "A receiver's exact bandwidth is taken as half of its LAN's link, for both protocols."],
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
      measured: "WHALM's accuracy − HALM's",
      unit: 'fraction',
      measure: leadBySize,
      accept: { above: 0 },
    },
  ],
};

function throughputFigure(runs: readonly SweepRun[], title: string, measure: Measure): Figure {
  return {
    title,
    x: { label: 'Wireless loss', unit: 'fraction' },
    y: { label: 'Throughput', unit: 'bps' },
    lines: PROTOCOLS.map((protocol) => meanLine(protocol, where(runs, { [PROTOCOL]: protocol }), 'loss', measure)),
  };
}

export const throughput: Experiment = {
  name: 'whalm-throughput',
  title: 'Throughput',
  source: 'Fig. 5b',
  inferred: INFERRED,
  figures: (runs) => [
    throughputFigure(runs, 'All receivers together', totalThroughput),
    throughputFigure(runs, 'A wireless receiver, on average', wirelessThroughput),
  ],
  claims: [
    {
      says: 'The receivers together get more under WHALM than under HALM.',
      paper: '"higher throughput"',
      measured: "WHALM's throughput ÷ HALM's, beside TCP",
      measure: (runs) =>
        casesBy(runs, 'loss', 'wireless loss', (own) =>
          both(own, totalThroughput).reduce((whalm, halm) => whalm / halm),
        ),
      accept: { above: 1 },
    },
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

const beside = (runs: Runs, rival: 'WHALM' | 'TCP'): SweepRun => where(runs, { rival })[0];

function eachLan(runs: Runs, lans: readonly number[], measure: (run: SweepRun, lan: number) => number): Cases {
  return casesOf(
    lans,
    (lan) => `LAN ${lan}`,
    (lan) => measure(beside(runs, 'WHALM'), lan),
  );
}

export const tcpSharing: Experiment = {
  name: 'whalm-tcp-sharing',
  title: 'Sharing with TCP',
  source: 'Fig. 6',
  inferred: INFERRED,
  figures(runs) {
    const run = beside(runs, 'WHALM');
    return PLOTTED_LANS.map((lan) => ({
      title: `Switch ${lan}, seed ${run.seed}`,
      x: { label: 'Time', unit: 's' },
      y: { label: 'Throughput', unit: 'bps' },
      lines: [
        timeLine('WHALM', seriesOf(run, `lan${lan}-1`, 'throughput')),
        timeLine('TCP', seriesOf(run, `client-${lan}`, 'throughput')),
      ],
    }));
  },
  claims: [
    {
      says: 'WHALM is friendly to TCP.',
      paper: '"TCP friendliness is preserved", read as RFC 5348\'s factor of 2',
      measured: "TCP's throughput beside WHALM ÷ beside another TCP flow",
      measure: (runs) => eachLan(runs, LANS, (run, lan) => tcpOn(run, lan) / tcpOn(beside(runs, 'TCP'), lan)),
      accept: { min: 0.5 },
      oneRun: true,
    },
    {
      says: 'On the wireless LANs WHALM uses more bandwidth than TCP.',
      paper: '"higher bandwidth usage"',
      measured: "the worst-off receiver's throughput ÷ TCP's",
      measure: (runs) =>
        eachLan(runs, WIRELESS_LANS, (run, lan) => Math.min(...throughputsOn(run, [lan])) / tcpOn(run, lan)),
      accept: { above: 1 },
      oneRun: true,
      whyNot:
        "NewReno repairs several losses in one window, so on the slow LAN 1 it keeps up with WHALM despite the radio's loss. Reno waits for its timer then.",
    },
    {
      says: "WHALM's rate is smoother than TCP's.",
      paper: '"smoother behavior", at switches 1 to 4',
      measured: "the roughest receiver's coefficient of variation ÷ TCP's",
      measure: (runs) =>
        eachLan(runs, PLOTTED_LANS, (run, lan) => {
          const roughest = Math.max(...videoOn(run, [lan]).map(({ host }) => variation(run, host)));
          return roughest / variation(run, `client-${lan}`);
        }),
      accept: { below: 1 },
      oneRun: true,
      whyNot:
        "On the wired LAN 4 NewReno hardly varies, while WHALM's layers change every few seconds. Reno's timeouts make it the rougher of the two.",
    },
  ],
};
