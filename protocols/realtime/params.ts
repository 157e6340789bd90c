import * as z from 'zod';
import { param, type Quantity } from '../../core/param.ts';
import { SECOND, type Time } from '../../core/time.ts';

export interface RealtimeParams {
  readonly minRate: number;
  readonly maxRate: number;
  readonly packetSize: number;
  readonly feedbackInterval: Time;
}

/** The range of rates is that of RFC 8867, section 4.3, unless `maxRate` says otherwise. */
export function realtimeShape(
  maxRate: string,
  feedbackInterval: string,
): Record<'minRate' | 'maxRate' | 'feedbackInterval', z.ZodPrefault<Quantity>> & {
  packetSize: z.ZodDefault<z.ZodInt>;
} {
  return {
    minRate: param.rate().prefault('150kbps').describe('The sender never goes slower.'),
    maxRate: param.rate().prefault(maxRate).describe('The sender never goes faster.'),
    packetSize: param.packetSize().default(1000).describe('Bytes on the wire.'),
    feedbackInterval: param
      .period()
      .refine((interval) => interval < 8 * SECOND, 'must be below 8s, since a report cannot tell of an earlier arrival')
      .prefault(feedbackInterval)
      .describe("The time between the receiver's reports."),
  };
}

export const hasRange = ({ minRate, maxRate }: Pick<RealtimeParams, 'minRate' | 'maxRate'>): boolean =>
  minRate <= maxRate;
export const NO_RANGE = { path: ['maxRate'], error: 'is below minRate; raise it, or lower minRate' };

export function withinRange({ minRate, maxRate }: RealtimeParams, rate: number): number {
  return Math.max(minRate, Math.min(rate, maxRate));
}
