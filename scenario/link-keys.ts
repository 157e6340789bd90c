// Each key of a link, once. The schemas, the phases, the events, the warnings and the descriptions all read this table.
// A new key needs an entry here, a field in `LinkPhase`, and whatever acts on that field.
import * as z from 'zod';
import type { LinkPhase } from '../core/network.ts';
import { param, type Quantity } from '../core/param.ts';
import { describeLimits } from '../core/queue-spec.ts';
import { formatRate, formatTime } from '../core/units.ts';
import { drawable } from './drawn.ts';
import { LIMITS } from './limits.ts';
import { declaredLoss, describeLoss, losesAny, lossSettings, percent } from './loss-schema.ts';
import { DEFAULT_QUEUE_LIMIT, queueSettings, queueSpec } from './queue-schema.ts';
import { traceFile } from './trace/settings.ts';

export type LinkKey = Exclude<keyof LinkPhase, 'start' | 'end'>;

export interface KeyDescriptor<Schema extends z.ZodType = z.ZodType, Declared extends z.ZodType = Schema> {
  readonly schema: Schema;
  /** In a link's declaration, which may leave a value to chance. An event may not. */
  readonly declared: Declared;
  /** What a phase has if nothing sets it. */
  readonly initial: unknown;
  /** It applies only from `from` to `to`. The others apply both ways. */
  readonly isOneWay?: true;
  /** Why a station cannot have it, if it cannot. */
  readonly notInCell?: string;
  /** A setting in words, for an event's description. */
  describe(setting: z.output<Schema>): string;
  /** Whether a setting is there to do something to packets. A rate and a delay are needed in any case. */
  impairs?(setting: z.output<Declared>): boolean;
  /** A phase's value as a file would give it, for a warning that an event overwrites it on the way back. */
  spell?(phase: LinkPhase): string;
}

function linkKey<Schema extends z.ZodType, Declared extends z.ZodType = Schema>(
  descriptor: Omit<KeyDescriptor<Schema, Declared>, 'declared'> & { readonly declared?: Declared },
): KeyDescriptor<Schema, Declared> {
  return { declared: descriptor.schema as z.ZodType as Declared, ...descriptor };
}

const upToAnHour = (time: Quantity): Quantity => time.refine((value) => value <= LIMITS.delay, 'must be at most 1h');
const bandwidth = param.rate().refine((rate) => rate >= 1 && rate <= LIMITS.bandwidth, 'must be from 1bps to 1000Gbps');
const delay = upToAnHour(param.time());

export const LINK_KEYS = {
  bandwidth: linkKey({
    schema: bandwidth,
    declared: drawable(bandwidth, '1.5Mbps'),
    initial: 0,
    describe: formatRate,
    spell: (phase) => formatRate(Math.round(phase.bandwidth)),
  }),
  delay: linkKey({
    schema: delay,
    declared: drawable(delay, '10ms'),
    initial: 0,
    describe: (time) => `delay ${formatTime(time)}`,
    spell: (phase) => formatTime(phase.delay),
  }),
  jitter: linkKey({
    schema: upToAnHour(param.timeOrZero()).describe('Adds from 0 to this much delay, and keeps packets in order.'),
    initial: 0,
    notInCell: 'a cell has no jitter but that of its backoff; remove it',
    describe: (time) => `jitter ${formatTime(time)}`,
    impairs: Boolean,
    spell: ({ jitter }) => formatTime(jitter),
  }),
  queue: linkKey({
    schema: queueSettings,
    initial: queueSpec({ limit: DEFAULT_QUEUE_LIMIT }),
    describe: (queue) => `${queue.type ?? 'droptail'} queue of ${describeLimits(queueSpec(queue))}`,
    impairs: ({ type = 'droptail' }) => type !== 'droptail',
    spell({ queue: { type, limit, limitBytes } }) {
      const given = Object.entries({ type, limit, limitBytes }).filter(
        ([, value]) => value !== 'droptail' && value !== Infinity,
      );
      return `{ ${given.map((entry) => entry.join(': ')).join(', ')} }`;
    },
  }),
  leaveLatency: linkKey({
    schema: upToAnHour(param.timeOrZero()).describe(
      'How long it goes on carrying a multicast group after the last member has left.',
    ),
    initial: 0,
    describe: (time) => `leave latency ${formatTime(time)}`,
    impairs: Boolean,
    spell: ({ leaveLatency }) => formatTime(leaveLatency),
  }),
  loss: linkKey({
    schema: lossSettings,
    declared: declaredLoss,
    initial: undefined,
    isOneWay: true,
    describe: describeLoss,
    impairs: losesAny,
  }),
  trace: linkKey({
    schema: z
      .union([z.string().min(1), traceFile], { error: 'expected a file, or { file: FILE, time: s, rate: Mbps }' })
      .describe('A table of times and rates, JSON steps or a Mahimahi file, in place of the rate in one direction.'),
    initial: undefined,
    isOneWay: true,
    notInCell: 'a station cannot follow a trace; change its rate with events',
    describe: (trace) => `trace ${typeof trace === 'string' ? trace : trace.file}`,
    impairs: () => true,
  }),
  up: linkKey({
    schema: z.boolean(),
    initial: true,
    describe: (up) => (up ? 'up' : 'down'),
    impairs: (up) => !up,
  }),
  reorder: linkKey({
    schema: z
      .strictObject({
        rate: param.probability().describe('The share of the packets that come late.'),
        by: delay.optional().describe('How much longer they take.'),
      })
      .refine(({ rate, by }) => rate === 0 || by !== undefined, {
        error: 'needs to know how late those packets come; write { rate: 1%, by: 5ms }',
      })
      .describe('Delays some packets, so that later ones overtake them. Applies in one direction only.'),
    initial: undefined,
    isOneWay: true,
    notInCell: 'a cell delivers its frames in order; reorder packets on a link that leads to it',
    describe: ({ rate, by = 0 }) => (rate > 0 ? `${percent(rate)} reordered by ${formatTime(by)}` : 'no reordering'),
    impairs: ({ rate }) => rate > 0,
  }),
  duplicate: linkKey({
    schema: param.probability().describe('The share of the packets that arrive twice. Applies in one direction only.'),
    initial: 0,
    isOneWay: true,
    notInCell: 'a station discards a frame that it already has; duplicate packets on a link that leads to the cell',
    describe: (rate) => `${percent(rate)} duplicated`,
    impairs: Boolean,
  }),
  cost: linkKey({
    schema: z
      .number()
      .min(LIMITS.cost.least)
      .max(LIMITS.cost.most)
      .describe('Routes take the path whose links cost least.'),
    initial: 1,
    notInCell: "a station's link always costs 1; change the cost of another link",
    describe: (cost) => `cost ${cost}`,
    spell: ({ cost }) => String(cost),
  }),
} satisfies Record<LinkKey, unknown>;

export const ALL_LINK_KEYS = Object.keys(LINK_KEYS) as LinkKey[];

export const descriptorOf = (key: LinkKey): KeyDescriptor => LINK_KEYS[key];

/** The keys that these settings give. */
export const keysIn = (settings: Partial<Record<LinkKey, unknown>>): LinkKey[] =>
  ALL_LINK_KEYS.filter((key) => settings[key] !== undefined);
