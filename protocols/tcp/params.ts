import * as z from 'zod';
import { param } from '../../core/param.ts';
import { TCP_HEADER_BYTES } from './tcp-segment.ts';

export const tcpParams = z.strictObject({
  variant: param.choice(['tahoe', 'reno', 'newreno']).prefault('newreno').describe('How it recovers from a loss.'),
  ecn: z.boolean().default(false).describe('Lets RED queues mark its packets in place of dropping them.'),
  packetSize: param
    .packetSize()
    .min(TCP_HEADER_BYTES + 1)
    .default(1000)
    .describe('Bytes on the wire, 40 of them headers.'),
  maxWindow: z.int().min(1).optional().describe("The receiver's window, in packets. Without it there is no limit."),
  minTimeout: param.time().prefault('1s').describe('The least retransmission timeout.'),
  startWithin: param
    .timeOrZero()
    .prefault('1s')
    .describe('A flow opens at a random time up to this long after its start, so that flows do not run in step.'),
});

export type TcpParams = z.output<typeof tcpParams>;
