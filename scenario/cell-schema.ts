import * as z from 'zod';
import { FRAME_RATES } from '../core/airtime.ts';
import { param } from '../core/param.ts';
import { formatRate } from '../core/units.ts';
import { LIMITS } from './limits.ts';
import { linkSettings } from './link-schema.ts';

export const DEFAULT_RATE = 54e6;
export const DEFAULT_MULTICAST_RATE = 6e6;

const { delay, queue, leaveLatency, loss, up } = linkSettings.shape;

export function lackedRate(rate: number): string {
  const rates = FRAME_RATES.map((known) => known / 1e6);
  return `a cell has only the OFDM rates of 802.11a/g, and ${formatRate(rate)} is none; use ${rates.slice(0, -1).join(', ')} or ${rates.at(-1)}Mbps`;
}

export const frameRate = param
  .rate()
  .refine((rate) => FRAME_RATES.includes(rate), { error: ({ input }) => lackedRate(input as number) });

/** What a station may have of its own. */
export const stationSettings = {
  rate: frameRate.optional().describe('Of its unicast frames, both ways.'),
  loss: loss.describe('Of each frame to or from it.'),
  up,
};

export const cellSettings = {
  rate: frameRate.prefault(formatRate(DEFAULT_RATE)).describe('Of unicast frames, for stations that give none.'),
  loss: loss.describe('Of each frame, for stations that give none.'),
  multicastRate: frameRate.prefault(formatRate(DEFAULT_MULTICAST_RATE)).describe('Of broadcast frames.'),
  multicast: param
    .choice(['broadcast', 'unicast'])
    .prefault('broadcast')
    .describe('Sent once and never repeated, or as a copy for each member.'),
  retries: z.int().min(0).max(LIMITS.retries).default(6).describe('How often a unicast frame is sent again.'),
  delay: delay.unwrap().prefault('1ms'),
  queue: queue.unwrap().prefault({ limit: 100 }).describe('Each station has one for each way, and broadcast one more.'),
  leaveLatency,
};
