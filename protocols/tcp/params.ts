import * as z from 'zod';
import { param } from '../../core/param.ts';
import { TCP_VARIANTS, VARIANT_DEFAULTS, type VariantDefaults } from '../../transport/tcp/settings.ts';
import { TCP_HEADER_BYTES } from '../../transport/tcp/tcp-segment.ts';

/** A first window is sent at one instant, and no link can hold it back. */
const LARGEST_INITIAL_WINDOW = 100_000;

const written = z.strictObject({
  variant: param.choice(TCP_VARIANTS).prefault('newreno').describe('Its congestion control.'),
  sack: z
    .boolean()
    .optional()
    .describe('Selective acknowledgements, with RACK-TLP. The default is true for cubic, bbr and dctcp.'),
  ecn: z
    .boolean()
    .optional()
    .describe('Lets queues mark its packets in place of dropping them. The default is true for dctcp.'),
  packetSize: param
    .packetSize()
    .min(TCP_HEADER_BYTES + 1)
    .default(1000)
    .describe('Bytes on the wire, 40 of them headers.'),
  initialWindow: z
    .int()
    .min(1)
    .max(LARGEST_INITIAL_WINDOW)
    .optional()
    .describe('The first window, in packets. The default is 10 for cubic, bbr and dctcp, and 2 for the others.'),
  maxWindow: z.int().min(1).optional().describe("The receiver's window, in packets. Without it there is no limit."),
  delayedAck: z.boolean().default(false).describe('Acknowledges every second packet, or a lone one after 40 ms.'),
  minTimeout: param
    .time()
    .optional()
    .describe(
      'The least retransmission timeout. The default is 200ms for cubic, bbr and dctcp, and 1s for the others.',
    ),
  smallQueues: z
    .boolean()
    .optional()
    .describe("Holds packets back while its host's own link is busy. The default is true for cubic, bbr and dctcp."),
  startWithin: param
    .timeOrZero()
    .prefault('1s')
    .describe('A flow opens at a random time up to this long after its start, so that flows do not run in step.'),
  size: z.int().min(1).optional().describe('Ends a transfer after this many bytes of data.'),
  sizeShape: z
    .number()
    .gt(1)
    .optional()
    .describe('Draws each size from a Pareto distribution of this shape, such as 1.2, whose mean is size.'),
  gap: param
    .timeOrZero()
    .optional()
    .describe('The mean of the random pause from the end of one transfer to the start of the next.'),
});

export type TcpParams = z.output<typeof written> & VariantDefaults;

function withVariantDefaults(params: z.output<typeof written>): TcpParams {
  const defaults = VARIANT_DEFAULTS[params.variant];
  const { sack = defaults.sack, ecn = defaults.ecn, smallQueues = defaults.smallQueues } = params;
  const { initialWindow = defaults.initialWindow, minTimeout = defaults.minTimeout } = params;
  return { ...params, sack, ecn, initialWindow, minTimeout, smallQueues };
}

export const tcpParams = written
  .overwrite(withVariantDefaults)
  .refine(({ variant, sack }) => sack || variant !== 'bbr', {
    path: ['sack'],
    message: 'bbr measures its rate from selective acknowledgements; set this to true, or remove it',
  }) as z.ZodType<TcpParams>;
