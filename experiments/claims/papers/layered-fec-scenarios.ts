import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Figure } from '../../../web/sweep/figure.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment } from '../paper.ts';
import { receiversOf, seriesOf, timeLine } from './measures.ts';

const TOPOLOGY = 'Which link has which rate, and the sizes of packets and queues.';
const TIME = { label: 'Time', unit: 's' };

function receiverAt(run: SweepRun, node: number): ReceiverSummary {
  return receiversOf(run, 'video').filter(({ host }) => host === `node-${node}`)[0];
}

/** The value of one of node 3's step series at a time. */
function valueAt(run: SweepRun, series: string, time: number): number {
  const { times, values } = seriesOf(run, 'node-3', series);
  return values[times.findLastIndex((changedAt) => changedAt <= time)];
}

function receivingRates([run]: readonly SweepRun[], nodes: readonly number[]): Figure {
  return {
    title: `Receiving rates, seed ${run.seed}`,
    x: TIME,
    y: { label: 'Rate', unit: 'bps' },
    lines: nodes.map((node) => timeLine(`node ${node}`, seriesOf(run, `node-${node}`, 'throughput'))),
  };
}

function takes(node: number, kilobits: number): Claim {
  return {
    says: `Node ${node} ends at ${kilobits} kb/s.`,
    paper: `${kilobits} kb/s`,
    measured: 'subscribed rate at 35 s',
    unit: 'bps',
    measure: ([run]) => Number(receiverAt(run, node).figures?.finalRate),
    accept: { min: 1000 * kilobits, max: 1000 * kilobits },
  };
}

export const crossTraffic: Experiment = {
  name: 'layered-fec-cross-traffic',
  title: 'Cross traffic',
  source: 'Fig. 9',
  inferred: TOPOLOGY,
  figures: (runs) => [receivingRates(runs, [3, 4, 5])],
  claims: [
    {
      ...takes(3, 750),
      whyNot:
        'Its path has exactly 1 Mb/s to spare on average, the rate of the next layer, so each probe for that layer is a toss of a coin, and it has two by 35 s. About one seed in four ends at 750 kb/s, and the others at 1 Mb/s.',
    },
    {
      ...takes(4, 500),
      whyNot:
        'Most seeds end there. Its link has only 12 kb/s more than that, a gap at which probes often err (Fig. 8), and after the first probe the trains for node 3 raise its delays too, so a few seeds stay at 300 kb/s.',
    },
    takes(5, 1000),
  ],
};

function table3(node: number, layers: number, kilobits: number, afterFec: string): Claim[] {
  return [
    {
      says: `FEC repairs nearly all of node ${node}'s wireless loss.`,
      paper: `${afterFec}, for a target of 0.5%`,
      measured: 'loss after FEC',
      unit: 'fraction',
      measure: ([run]) => Number(receiverAt(run, node).residualLoss),
      accept: { max: 0.005 },
    },
    {
      says: `Node ${node} takes ${layers === 1 ? 'the base layer alone' : `${layers} video layers`}.`,
      paper: `${layers}`,
      measured: 'video layers held longest',
      measure: ([run]) => Number(receiverAt(run, node).level),
      accept: { min: layers - 0.5, max: layers + 0.5 },
    },
    {
      says: `Node ${node} receives about ${Math.round(kilobits)} kb/s.`,
      paper: `${kilobits} kb/s`,
      measured: 'throughput, with FEC',
      unit: 'bps',
      measure: ([run]) => receiverAt(run, node).throughput,
      accept: { min: 750 * kilobits, max: 1250 * kilobits },
    },
  ];
}

export const wireless: Experiment = {
  name: 'layered-fec-wireless',
  title: 'Wireless loss',
  source: 'Table 3',
  inferred: `${TOPOLOGY} The 50 s that count follow 30 s of start-up.`,
  figures: (runs) => [receivingRates(runs, [3, 4, 5])],
  claims: [...table3(3, 2, 822.7, '0.06%'), ...table3(4, 1, 404.2, '0.12%')],
};

export const changing: Experiment = {
  name: 'layered-fec-changing',
  title: 'Changing bandwidth and loss',
  source: 'Fig. 10',
  inferred: `${TOPOLOGY} Also the times of the changes, 25 s and 50 s.`,
  figures: (runs) => [
    receivingRates(runs, [3]),
    {
      title: `Node 3's subscription, seed ${runs[0].seed}`,
      x: TIME,
      y: { label: 'Layers' },
      lines: [
        timeLine('video', seriesOf(runs[0], 'node-3', 'level')),
        timeLine('FEC', seriesOf(runs[0], 'node-3', 'protection')),
      ],
    },
  ],
  claims: [
    {
      says: 'When the spare bandwidth falls to 600 kb/s, the receiver falls from three video layers to one.',
      paper: '1',
      measured: 'video layers just before the bandwidth rises again',
      measure: ([run]) => valueAt(run, 'level', 50),
      accept: { min: 0.5, max: 1.5 },
    },
    {
      says: 'When loss rises to 10%, it ends with about four FEC layers.',
      paper: '4',
      measured: 'FEC layers at the end',
      measure: ([run]) => valueAt(run, 'protection', 100),
      accept: { min: 3, max: 5 },
    },
    {
      says: 'It keeps that protection, and stays within the 750 kb/s to spare.',
      paper: '525 kb/s of 750',
      measured: 'subscribed rate at the end',
      unit: 'bps',
      measure: ([run]) => valueAt(run, 'subscribedRate', 100),
      accept: { max: 750e3 },
    },
    {
      says: 'Loss after FEC stays low throughout.',
      paper: '0.37%, for a target of 0.5%',
      measured: 'loss after FEC',
      unit: 'fraction',
      measure: ([run]) => Number(receiverAt(run, 3).residualLoss),
      accept: { max: 0.005 },
    },
  ],
};
