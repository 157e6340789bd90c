import * as z from 'zod';
import { param } from '../core/param.ts';
import type { QueueSpec } from '../core/queue-spec.ts';
import { LIMITS } from './limits.ts';

export const DEFAULT_QUEUE_LIMIT = 50;

/** A queue with its limits. The default `limit` holds only where no `limitBytes` is given. */
function queueOf<Shape extends z.ZodRawShape & { type: z.ZodType }>(
  defaultLimit: number,
  shape: Shape,
): z.ZodObject<Shape & Record<'limit' | 'limitBytes', z.ZodOptional<z.ZodInt>>, z.core.$strict> {
  const limits = {
    limit: z
      .int()
      .min(0)
      .max(LIMITS.queuedPackets)
      .optional()
      .describe(`The most packets that may wait; ${defaultLimit} unless limitBytes is given.`),
    limitBytes: z.int().min(0).max(LIMITS.queuedBytes).optional().describe('The most bytes that may wait.'),
  };
  return z
    .strictObject({ type: shape.type, ...limits, ...(shape as z.ZodRawShape) } as Shape & typeof limits)
    .overwrite((queue) => {
      const { limit, limitBytes } = queue as { limit?: number; limitBytes?: number };
      return limit === undefined && limitBytes === undefined ? { ...queue, limit: defaultLimit } : queue;
    });
}

const ecn = (fallback: boolean): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(fallback).describe('Marks ECN-capable packets in place of dropping them.');

const dropTail = queueOf(DEFAULT_QUEUE_LIMIT, { type: z.literal('droptail').optional() });

const priority = queueOf(DEFAULT_QUEUE_LIMIT, { type: z.literal('priority') });

// The defaults are those of Floyd's "RED: Discussions of Setting Parameters".
const red = queueOf(DEFAULT_QUEUE_LIMIT, {
  type: z.literal('red'),
  minThreshold: z.number().min(0).default(5).describe('The mean queue, in packets, at which signals start.'),
  maxThreshold: z.number().positive().default(15).describe('The mean queue at which every packet is dropped.'),
  maxProbability: param.probability().prefault(0.1),
  weight: z.number().positive().lt(1).default(0.002).describe('Of each new sample in the mean queue.'),
  ecn: ecn(false),
  gentle: z.boolean().default(false).describe('Rises on to certainty at twice maxThreshold.'),
  spacing: param.choice(['classic', 'wait']).prefault('classic'),
}).refine(({ minThreshold, maxThreshold }) => minThreshold < maxThreshold, {
  path: ['minThreshold'],
  error: 'must be below maxThreshold',
});

// The other defaults are their RFCs'. Where an RFC gives no limit in packets, it is Linux's.
const coDelKeys = {
  target: param.time().prefault('5ms').describe('The standing wait that it tolerates.'),
  interval: param.time().prefault('100ms').describe('How long the wait may stay above target.'),
  ceThreshold: param.timeOrZero().optional().describe('Marks every ECN-capable packet that waited longer.'),
};

const coDel = queueOf(1000, { type: z.literal('codel'), ...coDelKeys, ecn: ecn(false) });

const fqCoDel = queueOf(10_240, {
  type: z.literal('fq-codel'),
  ...coDelKeys,
  ecn: ecn(true),
  flows: z.int().min(1).max(65_536).default(1024).describe('The queues that flows are hashed into.'),
  quantum: param.packetSize().default(1514).describe('The bytes that a queue may send in its turn.'),
  splitLayers: z.boolean().default(false).describe("Takes each of a session's multicast groups for a flow."),
});

const pie = queueOf(1000, {
  type: z.literal('pie'),
  target: param.time().prefault('15ms').describe('The mean wait that it steers to.'),
  update: param.period().prefault('15ms').describe('How often the probability is worked out.'),
  maxBurst: param.timeOrZero().prefault('150ms').describe('How long a burst into a calm queue is spared.'),
  alpha: z.number().positive().default(0.125).describe("The gain on the wait's distance from target."),
  beta: z.number().min(0).default(1.25).describe("The gain on the wait's growth."),
  ecn: ecn(false),
});

const dualPi2 = queueOf(10_000, {
  type: z.literal('dualpi2'),
  target: param.period().prefault('15ms').describe("The classic queue's mean wait."),
  maxRtt: param.period().prefault('100ms').describe('The longest round trip that the gains are set for.'),
  coupling: z.number().positive().default(2).describe('L4S marks over the square root of classic drops.'),
  l4sThreshold: param.timeOrZero().prefault('800us').describe('The wait at which L4S marks start.'),
  l4sRange: param.timeOrZero().prefault('400us').describe('The further wait at which all are marked.'),
  classicShare: param
    .probability()
    .prefault(0.0625)
    .describe('Of the link, for the classic queue while both have packets.'),
  ecn: z.literal(true, { error: 'DualPI2 always marks; remove this, or use type: pie' }).default(true),
});

export const queueSettings = z.discriminatedUnion('type', [dropTail, red, coDel, fqCoDel, pie, dualPi2, priority]);

export function queueTypesWith(key: string): string[] {
  return queueSettings.options.flatMap(({ shape }) =>
    Object.hasOwn(shape, key)
      ? (shape.type.safeParse('droptail').data ?? (shape.type as z.ZodLiteral<string>).value)
      : [],
  );
}

export type QueueSettings = z.output<typeof queueSettings>;

export function queueSpec({ type = 'droptail', limit, limitBytes, ...rest }: QueueSettings): QueueSpec {
  return { type, limit: limit ?? Infinity, limitBytes: limitBytes ?? Infinity, ...rest } as QueueSpec;
}
