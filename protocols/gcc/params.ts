import * as z from 'zod';
import { param } from '../../core/param.ts';
import { hasRange, NO_RANGE, realtimeShape } from '../realtime/params.ts';

// draft-ietf-rmcat-gcc-02, table 1 and section 6. It gives no rates: the first and the highest are WebRTC's.
export const gccParams = z
  .strictObject({
    ...realtimeShape('2.5Mbps', '50ms'),
    startRate: param.rate().prefault('300kbps').describe('The first rate, as far as minRate and maxRate allow.'),
    burstTime: param.time().prefault('5ms').describe('Packets that are sent within this long are one group.'),
    stateNoise: z.number().gt(0).default(0.001).describe("The Kalman filter's q."),
    noiseGain: z.number().gt(0).lt(1).default(0.01).describe('How fast the estimate of the noise moves (chi).'),
    threshold: param.time().prefault('12.5ms').describe("The detector's first threshold."),
    overuseTime: param.timeOrZero().prefault('10ms').describe('How long the threshold must be passed for.'),
    thresholdUp: z.number().min(0).default(0.01).describe('How fast the threshold rises (K_u).'),
    thresholdDown: z.number().min(0).default(0.000_18).describe('How fast it falls (K_d).'),
    beta: z.number().gt(0).lt(1).default(0.85).describe('After overuse it sends this share of what arrives.'),
  })
  .refine(hasRange, NO_RANGE);

export type GccParams = z.output<typeof gccParams>;
