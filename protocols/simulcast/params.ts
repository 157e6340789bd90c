import * as z from 'zod';
import { param } from '../../core/param.ts';

const MOST_STREAMS = 64;

const stream = z
  .strictObject({
    minRate: param.rate().describe('Where the stream starts, and the least that it falls to.'),
    maxRate: param.rate().describe('The most that it rises to.'),
    step: param.rate().prefault('50kbps').describe('What an epoch adds when all its clients are unloaded.'),
  })
  .refine(({ minRate, maxRate }) => minRate <= maxRate, {
    path: ['maxRate'],
    error: 'is below minRate; raise it, or lower minRate',
  });

const weight = (): z.ZodNumber => z.number().min(0).lt(1);

// The defaults are those of the paper's sections 3 and 4. It gives none for the last four.
export const simulcastParams = z
  .strictObject({
    streams: z
      .array(stream)
      .min(1)
      .max(MOST_STREAMS)
      .refine((streams) => streams.every(({ maxRate }, index) => index === 0 || maxRate > streams[index - 1].maxRate), {
        error: 'list the streams from the slowest to the fastest, each with a higher maxRate than the one before',
      })
      .prefault([
        { minRate: '100kbps', maxRate: '600kbps', step: '50kbps' },
        { minRate: '600kbps', maxRate: '1100kbps', step: '70kbps' },
        { minRate: '1100kbps', maxRate: '1600kbps', step: '100kbps' },
      ])
      .describe('From the slowest to the fastest.'),
    decrease: z
      .number()
      .gt(0)
      .lt(1)
      .default(0.8)
      .describe("Multiplies a stream's rate when most of its clients are congested."),
    lossMemory: weight().default(0.75).describe("The old value's weight in the loss filter (a)."),
    jitterMemory: weight().default(0.8).describe("The old value's weight in the jitter filter (b)."),
    jitterGrowth: z
      .number()
      .gt(1)
      .default(2)
      .describe('Filtered jitter that grows by more than this factor is congestion (gamma).'),
    unloadedLoss: param.probability().prefault(0.01).describe('A client is unloaded up to this filtered loss (LRu).'),
    congestedLoss: param.probability().prefault(0.055).describe('A client is congested from this filtered loss (LRc).'),
    minReports: z.int().min(1).default(5).describe('The reports that a client sends on a stream before it may leave.'),
    changeWindow: param
      .timeOrZero()
      .prefault('20s')
      .describe('A change that is undone within this time has failed, and is banned for twice as long (Tchange).'),
    epoch: param.period().prefault('2s').describe('How often rates and streams change.'),
    reportInterval: param.time().prefault('1s').describe("RTCP's minimum interval."),
    patience: z
      .int()
      .min(1)
      .default(5)
      .describe('The epochs in a row that an unloaded client waits for its stream to rise before it moves up.'),
    packetSize: param.packetSize().default(1000).describe('Bytes on the wire.'),
  })
  .refine(({ unloadedLoss, congestedLoss }) => unloadedLoss < congestedLoss, {
    path: ['congestedLoss'],
    error: 'must be above unloadedLoss; raise it, or lower unloadedLoss',
  });

export type SimulcastParams = z.output<typeof simulcastParams>;
export type StreamParams = SimulcastParams['streams'][number];

/** All streams together, at their fastest. */
export function peakRate({ streams }: SimulcastParams): number {
  return streams.reduce((sum, { maxRate }) => sum + maxRate, 0);
}
