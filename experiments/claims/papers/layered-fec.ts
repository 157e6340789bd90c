import { blockFailure, type GilbertChannel, shortestBlock } from '../../../protocols/layered-fec/gilbert.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment, Paper } from '../paper.ts';
import { probeErrors, probeRate } from './layered-fec-probing.ts';
import { changing, crossTraffic, wireless } from './layered-fec-scenarios.ts';
import { casesOf, meanLine, numberOf, receiversOf, valueOf } from './measures.ts';

const SOURCES = 8;
const TARGET = 0.005;
const TABLE_2 = [
  { loss: 0.03, length: 10 },
  { loss: 0.05, length: 11 },
  { loss: 0.1, length: 12 },
  { loss: 0.15, length: 14 },
  { loss: 0.2, length: 15 },
  { loss: 0.3, length: 19 },
];
const NODE_4: GilbertChannel = { badToGood: 0.838, goodToBad: 0.086 };

const independent = (loss: number): GilbertChannel => ({ badToGood: 1 - loss, goodToBad: loss });
const lengthFor = (channel: GilbertChannel): number => shortestBlock(channel, SOURCES, TARGET);

const blockLengths: Experiment = {
  name: 'layered-fec-block-lengths',
  title: 'Block lengths',
  source: 'Tables 2 and 3',
  sweeps: [],
  figures: () => [
    {
      title: 'The shortest block for 8 source packets',
      x: { label: 'Wireless loss', unit: 'fraction' },
      y: { label: 'Packets' },
      lines: [
        { label: 'ours', points: TABLE_2.map(({ loss }) => ({ x: loss, y: lengthFor(independent(loss)) })) },
        { label: 'paper', style: 'dashed', points: TABLE_2.map(({ loss, length }) => ({ x: loss, y: length })) },
      ],
    },
  ],
  claims: [
    {
      says: 'The six channels need blocks of 10, 11, 12, 14, 15 and 19 packets.',
      paper: 'those lengths',
      measured: "shortest block − the paper's",
      measure: () =>
        casesOf(
          TABLE_2,
          ({ length }) => `block of ${length}`,
          ({ loss, length }) => lengthFor(independent(loss)) - length,
        ),
      accept: { min: 0, max: 0 },
    },
    {
      says: 'The channels that nodes 3 and 4 estimate need blocks of 13 and 12.',
      paper: 'those lengths',
      measured: "shortest block − the paper's",
      measure: () => ({
        'node 3': lengthFor({ badToGood: 0.84, goodToBad: 0.089 }) - 13,
        'node 4': lengthFor(NODE_4) - 12,
      }),
      accept: { min: 0, max: 0 },
      whyNot: "The paper's block of 12 contradicts its own model and its target of 0.5%.",
      evidence: [
        {
          measured: "Blocks of 12 that fail on node 4's channel",
          unit: 'fraction',
          measure: () => blockFailure(NODE_4, 12, SOURCES),
        },
      ],
    },
  ],
};

const measuredFailure = (run: SweepRun): number => numberOf(receiversOf(run)[0].figures?.blockFailure);

function modelFailure(run: SweepRun): number {
  const { loss, length } = TABLE_2[valueOf(run, 'protection') - 1];
  return blockFailure(independent(loss), length, SOURCES);
}

const failedBlocks: Experiment = {
  name: 'layered-fec-block-failure',
  title: 'Blocks that fail on a link',
  source: 'Table 2',
  isOurOwn: true,
  figures: (runs) => [
    {
      title: 'Failed blocks at each FEC level, on its own channel',
      x: { label: 'FEC level' },
      y: { label: 'Failed blocks', unit: 'fraction' },
      lines: [
        meanLine('link', runs, 'protection', measuredFailure),
        { ...meanLine('model', runs, 'protection', modelFailure), style: 'dashed' },
      ],
    },
  ],
  claims: [
    {
      says: 'The model gives the share of blocks that a Gilbert link makes fail.',
      paper: 'equations 2 to 6',
      measured: "failed blocks ÷ the model's",
      measure: (runs) =>
        casesOf(
          runs,
          ({ values }) => `FEC level ${values.protection}`,
          (run) => measuredFailure(run) / modelFailure(run),
        ),
      accept: { min: 0.8, max: 1.25 },
    },
  ],
};

export const layeredFec: Paper = {
  name: 'layered-fec',
  title: 'Layered FEC',
  citation:
    'Huang and Hwang, "An embedded packet train and adaptive FEC scheme for effective video adaptation over wireless broadband networks", Journal of Zhejiang University Science A, 2006',
  experiments: [probeErrors, probeRate, blockLengths, failedBlocks, crossTraffic, wireless, changing],
};
