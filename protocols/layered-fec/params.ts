import * as z from 'zod';
import { param } from '../../core/param.ts';
import { SECOND } from '../../core/time.ts';
import { Grid } from './grid.ts';
import { HEADER_BYTES } from './header.ts';
import { ProbePlan } from './probe-plan.ts';
import { LONGEST_BLOCK } from './reed-solomon.ts';

/** These keep the grid and its padding within the 1,023 groups of a session. */
const MOST_LAYERS = 24;
const MOST_CHANNELS = 16;

/** The loss rates of table 2, whose channels all have p + q = 1. */
const TABLE_2 = [3, 5, 10, 15, 20, 30].map((loss) => ({ badToGood: (100 - loss) / 100, goodToBad: loss / 100 }));

const fields = z.strictObject({
  layers: z
    .array(param.rate())
    .min(1)
    .max(MOST_LAYERS)
    .prefault(['300kbps', '200kbps', '250kbps', '250kbps', '200kbps'])
    .describe("Each video layer's own rate."),
  // The paper's regions last 0.8 s, in which its base layer sends 50 packets.
  packetSize: param
    .packetSize()
    .min(HEADER_BYTES + 1)
    .default(600)
    .describe('Bytes on the wire, 44 of them headers.'),
  sourcePackets: z
    .int()
    .min(1)
    .max(LONGEST_BLOCK / 2)
    .default(8)
    .describe('k: the video packets in a block.'),
  channels: z
    .array(z.strictObject({ badToGood: param.probability(), goodToBad: param.probability() }))
    .max(MOST_CHANNELS)
    .prefault(TABLE_2)
    .describe('For each FEC layer, the Gilbert channel that it is made for.'),
  blockFailure: z
    .union([param.probability(), z.array(param.probability()).min(1).max(MOST_LAYERS)], {
      error: 'expected a probability such as 0.5%, or a list of one for each layer',
    })
    .prefault(0.005)
    .describe('The share of blocks that may fail, for all layers or for each.'),
  probing: param
    .choice(['embedded', 'extra-packet'])
    .prefault('embedded')
    .describe('Whether a train is made of packets held back, or of padding.'),
  probePeriod: param.time().prefault('10s').describe('T: the time from one probing interval to the next.'),
  trainPackets: z.int().min(10).max(500).default(50).describe('The packets in a train of the base layer.'),
  trendThreshold: param
    .probability()
    .prefault(0.6)
    .describe('A probe fails if more than this share of its pairs of packets show rising delay.'),
  congestionThreshold: param.probability().prefault(0.01).describe('The congestion loss that drops a layer.'),
  wirelessThreshold: param.probability().prefault(0.01).describe('The loss after FEC that adds protection at once.'),
  initialLayers: z.int().min(1).default(1).describe('The video layers that a receiver starts with.'),
  initialProtection: z.int().min(0).default(0).describe('The FEC layers that a receiver starts with.'),
  adapt: z.boolean().default(true).describe('Otherwise a receiver keeps its first subscription, and only measures.'),
});

export type LayeredFecParams = z.output<typeof fields>;

function findProblem(params: LayeredFecParams): { path: (string | number)[]; message: string } | undefined {
  const { layers, channels } = params;
  if (params.initialLayers > layers.length) {
    return { path: ['initialLayers'], message: `must be at most ${layers.length}, the number of layers` };
  }
  if (params.initialProtection > channels.length) {
    return { path: ['initialProtection'], message: `must be at most ${channels.length}, the number of channels` };
  }
  if ([params.blockFailure].flat().length > layers.length) {
    return { path: ['blockFailure'], message: `must have at most ${layers.length} values, one for each layer` };
  }
  const grid = new Grid(params);
  const tooLong = grid.cells.find(({ layer, protection }) => grid.blockLengths[layer][protection] > LONGEST_BLOCK);
  if (tooLong !== undefined) {
    const message = `needs blocks of more than ${LONGEST_BLOCK} packets; use a milder channel, a higher blockFailure or fewer sourcePackets`;
    return { path: ['channels', tooLong.protection - 1], message };
  }
  const { shortestPeriod } = new ProbePlan(grid, params);
  if (params.probePeriod > shortestPeriod) return undefined;
  const seconds = Math.ceil((10 * shortestPeriod) / SECOND) / 10;
  const message = `must be above ${seconds}s to hold the four trains of these layers; raise it, or lower trainPackets or packetSize`;
  return { path: ['probePeriod'], message };
}

export const layeredFecParams: z.ZodType<LayeredFecParams> = fields.superRefine(
  (params, context) => {
    const problem = findProblem(params);
    if (problem !== undefined) context.addIssue({ code: 'custom', ...problem });
  },
  { when: ({ issues }) => issues.length === 0 },
);
