import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Figure } from '../../../web/chart/figure.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Evidence, Experiment, Range } from '../paper.ts';
import { casesOf, numberOf, receiversOf, seriesOf, timeLine, valueAt } from './measures.ts';

export const TOPOLOGY = 'Which link has which rate, and the sizes of packets and queues.';
const NO_DIFFERENCE: Range = { min: 0, max: 0 };
const TIME = { label: 'Time', unit: 's' };

function receiverAt(run: SweepRun, node: number): ReceiverSummary {
  return receiversOf(run, 'video').filter(({ host }) => host === `node-${node}`)[0];
}

/** A case for each node for which the paper gives a value. */
function eachNode(
  run: SweepRun,
  values: Readonly<Record<number, number>>,
  measure: (receiver: ReceiverSummary, value: number) => number,
): Cases {
  return casesOf(
    Object.entries(values),
    ([node]) => `node ${node}`,
    ([node, value]) => measure(receiverAt(run, Number(node)), value),
  );
}

/** The layers that a node ends with, less the paper's. */
function layersBeyond(run: SweepRun, node: number, video: number, fec: number): Cases {
  const atEnd = (series: string): number => valueAt(seriesOf(run, `node-${node}`, series), run.summary.duration);
  return { [`node ${node}, video`]: atEnd('level') - video, [`node ${node}, FEC`]: atEnd('protection') - fec };
}

function receivingRates([run]: readonly SweepRun[], nodes: readonly number[]): Figure {
  return {
    title: `Receiving rates, seed ${run.seed}`,
    x: TIME,
    y: { label: 'Rate', unit: 'bps' },
    lines: nodes.map((node) => timeLine(`node ${node}`, seriesOf(run, `node-${node}`, 'throughput'))),
  };
}

const blockFailureAt = (run: SweepRun, node: number): number => numberOf(receiverAt(run, node).figures?.blockFailure);

/** How often node 3 ends with each of these numbers of FEC layers. */
const finalProtection = (counts: readonly number[]): Evidence => ({
  measured: 'Runs in which node 3 ends with',
  unit: 'fraction',
  measure: ([run]) =>
    casesOf(
      counts,
      (count) => `${count} FEC layers`,
      (count) => Number(receiverAt(run, 3).figures?.finalProtection === count),
    ),
});

export const crossTraffic: Experiment = {
  name: 'layered-fec-cross-traffic',
  title: 'Cross traffic',
  source: 'Fig. 9',
  inferred: [TOPOLOGY],
  figures: (runs) => [receivingRates(runs, [3, 4, 5])],
  claims: [
    {
      says: 'Nodes 3, 4 and 5 end at 750, 500 and 1000 kb/s.',
      paper: 'those rates',
      measured: "subscribed rate at 35 s − the paper's",
      unit: 'bps',
      measure: ([run]) =>
        eachNode(run, { 3: 750e3, 4: 500e3, 5: 1000e3 }, ({ figures }, rate) => numberOf(figures?.finalRate) - rate),
      accept: NO_DIFFERENCE,
      everySeed: true,
      oneRun: true,
      whyNot:
        "Node 3 has exactly the rate of its next layer to spare, and node 4 only 12 kb/s more than it needs. At such gaps a probe is nearly a toss of a coin (Fig. 8), so the paper's one run is one outcome of several.",
    },
  ],
};

export const wireless: Experiment = {
  name: 'layered-fec-wireless',
  title: 'Wireless loss',
  source: 'Table 3',
  inferred: [TOPOLOGY, 'The 50 s that count follow 30 s of start-up.'],
  figures: (runs) => [receivingRates(runs, [3, 4, 5])],
  claims: [
    {
      says: 'FEC repairs most of the wireless loss.',
      paper: '0.06% and 0.12%, for a target of 0.5%',
      measured: 'blocks that FEC cannot repair (equation 2)',
      unit: 'fraction',
      measure: ([run]) =>
        casesOf(
          [3, 4],
          (node) => `node ${node}`,
          (node) => blockFailureAt(run, node),
        ),
      accept: { max: 0.005 },
      oneRun: true,
      whyNot:
        "The scheme aims at 0.5% itself, and node 4's block of 12 is a little too short for its channel (Tables 2 and 3). So a run falls on either side of the target.",
    },
    {
      says: 'Node 3 takes 2 video and 4 FEC layers, and node 4 takes 1 and 3.',
      paper: 'those layers',
      measured: "layers at the end − the paper's",
      measure: ([run]) => ({ ...layersBeyond(run, 3, 2, 4), ...layersBeyond(run, 4, 1, 3) }),
      accept: NO_DIFFERENCE,
      everySeed: true,
      oneRun: true,
      whyNot:
        'Its channel is at the edge between blocks of 12 and 14, so its estimate gives 3 FEC layers about as often as 4.',
      evidence: [finalProtection([3, 4])],
    },
    {
      says: 'They receive 823 and 404 kb/s.',
      paper: "those rates, read as within an FEC layer's tenth",
      measured: "throughput ÷ the paper's",
      measure: ([run]) =>
        eachNode(run, { 3: 822.7e3, 4: 404.2e3 }, ({ throughput }, rate) => numberOf(throughput) / rate),
      accept: { min: 0.9, max: 1.1 },
      oneRun: true,
      whyNot: "Node 3 often has one FEC layer fewer, and the paper's run lost 6.8% on a channel whose mean is 9.6%.",
    },
  ],
};

export const changing: Experiment = {
  name: 'layered-fec-changing',
  title: 'Changing bandwidth and loss',
  source: 'Fig. 10',
  inferred: [TOPOLOGY, 'Also the times of the changes, 25 s and 50 s.'],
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
      measure: ([run]) => valueAt(seriesOf(run, 'node-3', 'level'), 50),
      accept: { min: 1, max: 1 },
      everySeed: true,
      oneRun: true,
      whyNot:
        'Two layers with their FEC need only 25 kb/s more than is spare, a gap at which a third of the probes err (Fig. 8).',
    },
    {
      says: 'When loss rises to 10%, it ends with one video layer and four FEC layers.',
      paper: 'those layers',
      measured: "layers at the end − the paper's",
      measure: ([run]) => layersBeyond(run, 3, 1, 4),
      accept: NO_DIFFERENCE,
      everySeed: true,
      oneRun: true,
      whyNot: '10% is exactly the loss that 3 FEC layers are made for, so the estimate falls on either side.',
      evidence: [finalProtection([3, 4])],
    },
    {
      says: 'Overall, loss after FEC stays low.',
      paper: '0.37%, for a target of 0.5%',
      measured: 'blocks that FEC cannot repair (equation 2)',
      unit: 'fraction',
      measure: ([run]) => blockFailureAt(run, 3),
      accept: { max: 0.005 },
      oneRun: true,
      whyNot: 'Blocks fail after each change, until the receiver has noticed it and moved.',
      evidence: [
        {
          measured: 'Failed blocks',
          unit: 'fraction',
          sweep: 'layered-fec-one-change',
          measure: (runs) =>
            casesOf(
              runs,
              ({ values }) => values.change,
              (run) => blockFailureAt(run, 3),
            ),
        },
      ],
    },
  ],
};
