import * as z from 'zod';
import { param } from '../../core/param.ts';

const MOST_LAYERS = 64;

/** The symbols are those of the paper's Table 1. */
export const rlmParams = z
  .strictObject({
    layers: z
      .array(param.rate())
      .min(1)
      .max(MOST_LAYERS)
      .prefault(['32kbps', '64kbps', '128kbps', '256kbps', '512kbps', '1024kbps'])
      .describe("Each layer's own rate."),
    packetSize: param.packetSize().default(1000),
    minJoinTimer: param.period().prefault('5s').describe('TJmin.'),
    maxJoinTimer: param.period().prefault('600s').describe('TJmax, for each receiver in the session.'),
    backoff: z.number().min(1).default(2).describe('α.'),
    relaxation: z
      .number()
      .positive()
      .max(1)
      .default(2 / 3)
      .describe('β.'),
    detectionTime: param.time().prefault('5s').describe('The first estimate of TD.'),
    detectionDeviation: param.timeOrZero().prefault('2s').describe('The first estimate of its deviation.'),
    detectionWeight: z.number().min(0.01).default(1).describe('k1.'),
    deviationWeight: z.number().min(0).default(2).describe('k2.'),
    detectionGain: z.number().min(0).max(1).default(0.25).describe('g1.'),
    deviationGain: z.number().min(0).max(1).default(0.25).describe('g2.'),
    lossThreshold: param.probability().prefault(0.25).describe('The sustained loss that drops a layer.'),
    announceHoldoff: param
      .timeOrZero()
      .prefault('1s')
      .describe('A level announced this recently is not announced again.'),
    controlBandwidth: param.rate().prefault('1.6kbps').describe('Shared by all messages that count the receivers.'),
  })
  .refine(({ minJoinTimer, maxJoinTimer }) => minJoinTimer <= maxJoinTimer, {
    path: ['minJoinTimer'],
    error: 'must not be above maxJoinTimer',
  });

export type RlmParams = z.output<typeof rlmParams>;
