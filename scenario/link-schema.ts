import * as z from 'zod';
import { param } from '../core/param.ts';
import { drawable } from './drawn.ts';
import { LIMITS } from './limits.ts';
import { queueSettings } from './queue-schema.ts';
import { traceFile } from './trace/settings.ts';

const retries = z.int().min(0).max(LIMITS.retries).default(0).describe('How often the link resends a lost packet.');

// oxlint-disable-next-line typescript/explicit-function-return-type -- zod's own type would be longer than the schema
const lossWith = <Rate extends z.ZodType>(rate: Rate) =>
  z
    .discriminatedUnion('type', [
      z.strictObject({ type: z.literal('bernoulli').optional(), rate, retries }),
      z.strictObject({
        type: z.literal('gilbert'),
        goodToBad: param.probability().optional(),
        badToGood: param.probability().optional(),
        rate: rate.optional().describe('The mean loss; with burst, in place of goodToBad and badToGood.'),
        burst: z.number().min(1).optional().describe('The mean stay in the bad state, in packets.'),
        lossInBad: param.probability().prefault(1),
        lossInGood: param.probability().prefault(0),
        retries,
      }),
    ])
    .optional()
    .describe('Applies in one direction only.');

const atMostAnHour = { error: 'must be at most 1h' };

/** What one direction of a link can be given. */
const direction = {
  bandwidth: param
    .rate()
    .refine((rate) => rate >= 1 && rate <= LIMITS.bandwidth, 'must be from 1bps to 1000Gbps')
    .optional(),
  delay: param
    .time()
    .refine((delay) => delay <= LIMITS.delay, atMostAnHour)
    .optional(),
  jitter: param
    .timeOrZero()
    .refine((jitter) => jitter <= LIMITS.delay, atMostAnHour)
    .optional()
    .describe('Adds from 0 to this much delay, and keeps packets in order.'),
  queue: queueSettings.optional(),
  leaveLatency: param
    .timeOrZero()
    .refine((latency) => latency <= LIMITS.delay, atMostAnHour)
    .optional()
    .describe('How long it goes on carrying a multicast group after the last member has left.'),
  loss: lossWith(param.probability()),
  trace: z
    .union([z.string().min(1), traceFile], { error: 'expected a file, or { file: FILE, time: s, rate: Mbps }' })
    .optional()
    .describe('A table of times and rates, JSON steps or a Mahimahi file, in place of the rate in one direction.'),
  up: z.boolean().optional(),
};

export const linkSettings = z.strictObject({
  ...direction,
  reverse: z.strictObject(direction).optional().describe('Overrides the way back.'),
});

/** A declaration may leave these to chance. An event may not. */
const declaredDirection = {
  ...direction,
  bandwidth: drawable(direction.bandwidth.unwrap(), '1.5Mbps').optional(),
  delay: drawable(direction.delay.unwrap(), '10ms').optional(),
  loss: lossWith(drawable(param.probability(), '5%')),
};

export const declaredSettings = z.strictObject({
  ...declaredDirection,
  reverse: z.strictObject(declaredDirection).optional().describe('Overrides the way back.'),
});

export type DeclaredSettings = z.output<typeof declaredSettings>;
export type DeclaredDirection = Omit<DeclaredSettings, 'reverse'>;
export type LinkSettings = z.output<typeof linkSettings>;
export type DirectionSettings = Omit<LinkSettings, 'reverse'>;
