import * as z from 'zod';
import { param } from '../../core/param.ts';

const gain = (): z.ZodNumber => z.number().gt(0).max(1);

// The defaults from `packetSize` to `rampThreshold` are the paper's Table II.
export const wmfcParams = z
  .strictObject({
    model: param.choice(['refined', 'floyd']).prefault('refined').describe("The model of TCP's throughput."),
    counting: param
      .choice(['round-trip', 'report'])
      .prefault('round-trip')
      .describe('Counts one mark or loss in each round trip, or only caps the count of a whole report (equation 7).'),
    packetSize: param.packetSize().default(1000).describe('Bytes on the wire.'),
    probabilityGain: gain().default(0.01).describe("The newest sample's weight in the mark or loss probability."),
    roundTripGain: gain().default(0.05).describe("The newest sample's weight in the round-trip time."),
    updateInterval: param.period().prefault('100ms').describe('How often the sender smooths both and sets its rate.'),
    reportInterval: param.period().prefault('1s').describe('The time between RTCP reports, from either end.'),
    rampThreshold: z
      .int()
      .min(1)
      .default(64_000)
      .describe('Bytes a round trip up to which the first ramp doubles the rate.'),
    minRate: param.rate().prefault('16kbps').describe('The sender never goes slower.'),
    maxRate: param.rate().prefault('100Mbps').describe('The sender never goes faster.'),
    repairedLoss: param
      .probability()
      .prefault(0)
      .describe('The share of arriving packets that count as lost for the rate, as if the link had repaired them.'),
    startWithin: param
      .timeOrZero()
      .prefault('1s')
      .describe('A flow begins at a random time up to this long after its start, so that flows do not run in step.'),
  })
  .refine(({ minRate, maxRate }) => minRate <= maxRate, {
    path: ['maxRate'],
    error: 'is below minRate; raise it, or lower minRate',
  });

export type WmfcParams = z.output<typeof wmfcParams>;

/** What a flow takes for congestion: ECN marks (`wmfc`) or losses (`wmfc-loss`). */
export type Signal = 'marks' | 'losses';
