import * as z from 'zod';
import { param } from '../../core/param.ts';
import { hasRange, NO_RANGE } from '../realtime/params.ts';

/** Each packet costs a receiver a step for every slot since its last, and so this many at the base layer. */
const WIDEST_RANGE = 10_000;

export const strataParams = z
  .strictObject({
    minRate: param.rate().prefault('64kbps').describe('The base layer, which a receiver never leaves.'),
    maxRate: param.rate().prefault('10Mbps').describe('All layers together.'),
    packetSize: param.packetSize().default(1000).describe('Bytes on the wire.'),
  })
  .refine(hasRange, NO_RANGE)
  .refine(({ minRate, maxRate }) => maxRate <= WIDEST_RANGE * minRate, {
    path: ['maxRate'],
    error: 'is more than 10,000 times minRate; lower it, or raise minRate',
  });

export type StrataParams = z.output<typeof strataParams>;
