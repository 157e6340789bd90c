import * as z from 'zod';
import { AGGREGATES } from '../core/expectation.ts';
import { param } from '../core/param.ts';
import { withCommas } from '../core/units.ts';
import { cellSettings, frameRate, stationSettings } from './cell-schema.ts';
import { LIMITS } from './limits.ts';
import { declaredSettings, linkSettings } from './link-schema.ts';
import { videoSchema } from './video-schema.ts';

export const SCENARIO_VERSION = 1;

const name = z
  .string()
  .min(1)
  .max(LIMITS.nameLength)
  .refine((text) => !/\p{Cc}|\p{Cs}/u.test(text), 'a name cannot hold tabs, line ends or other control characters')
  .refine((text) => text === text.trim(), 'a name cannot start or end with a space');

/** An unquoted number is a name too. */
const nodeName = z.codec(
  z.union([name, z.number()], { error: ({ input }) => (input === undefined ? undefined : 'expected a name') }),
  z.string(),
  {
    decode: String,
    encode: String,
  },
);

const group = z.strictObject({
  name: nodeName,
  count: z
    .int()
    .min(1)
    .max(LIMITS.nodes, `is past the limit of ${withCommas(LIMITS.nodes)} nodes`)
    .optional()
    .describe('Makes a group: name-1, name-2 and so on.'),
  place: z
    .tuple([z.number().min(-90).max(90), z.number().min(-360).max(360)], {
      error: 'expected a latitude and a longitude, such as [52.5, 13.4]',
    })
    .optional()
    .describe('Its latitude and longitude in degrees, for the drawing alone.'),
});

const nodes = z.array(z.union([nodeName, group], { error: 'expected a name, or { name: viewer, count: 10 }' }));
const names = z.union([z.array(nodeName).min(1), nodeName], {
  error: ({ input }) => (input === undefined ? undefined : 'expected a list of names, such as [a, b]'),
});

const link = z.strictObject({
  name: nodeName.optional().describe('For events and --set.'),
  from: nodeName,
  to: nodeName,
  ...declaredSettings.shape,
  delay: declaredSettings.shape.delay.unwrap(),
});

const station = z.union([nodeName, z.strictObject({ hosts: names, ...stationSettings })], {
  error: 'expected a name, or { hosts: far, rate: 6Mbps }',
});

const cell = z.strictObject({
  name: nodeName.optional().describe("For events and --set. The default is its access point's."),
  accessPoint: nodeName.describe('A router. A group of them makes a cell for each.'),
  stations: z.union([z.array(station).min(1), nodeName], {
    error: ({ input }) => (input === undefined ? undefined : 'expected a list, such as [a, { hosts: b, rate: 6Mbps }]'),
  }),
  ...cellSettings,
});

const session = z.strictObject({
  name: nodeName.optional().describe("The default is the protocol's name."),
  protocol: z.string(),
  sender: nodeName,
  receivers: names,
  start: param.timeOrZero().prefault('0s'),
  stop: param.time().optional().describe('The default is the end of the run.'),
  spread: param
    .timeOrZero()
    .prefault('0s')
    .describe('Each receiver starts at a random time up to this long after start.'),
  churn: z
    .strictObject({ stay: param.period(), away: param.period() })
    .optional()
    .describe('Each receiver comes and goes. Both times are means of exponential draws.'),
  params: z.record(z.string(), z.unknown()).optional().describe("The protocol's own; the defaults are its paper's."),
  video: videoSchema.optional(),
});

const zapping = z.strictObject({
  hosts: names,
  sessions: z.array(nodeName).min(2, 'needs two sessions at least; for coming and going, give a session churn'),
  stay: param.period().describe('The mean of the exponential time until a host changes.'),
});

const linkName = z.union([z.string(), z.int().min(0), z.strictObject({ from: nodeName, to: nodeName })], {
  error: ({ input }) => (input === undefined ? undefined : "expected a link's name, or { from: a, to: b }"),
});

const bound = z.union([z.string(), z.number()], { error: 'expected a value such as 2%, 150ms or 1Mbps' }).optional();

const expectation = z.strictObject({
  receivers: names.optional(),
  session: nodeName.optional(),
  link: linkName.optional(),
  cell: nodeName.optional(),
  figure: z.string().min(1).describe('As summary.json names it, such as lossRate or delay.p95.'),
  relativeTo: z
    .union([z.string().min(1), z.strictObject({ session: nodeName })], {
      error: 'expected a figure, such as pathCapacity, or { session: NAME }',
    })
    .optional()
    .describe("Divides the figure by another of the same row, or by its mean over a session's receivers."),
  over: param.choice(AGGREGATES).prefault('each'),
  min: bound,
  max: bound,
});

const event = z.strictObject({
  at: param.timeOrZero(),
  for: param.time().optional().describe('Puts the old values back after this long.'),
  every: param.time().optional().describe('Repeats the event at this interval.'),
  until: param.time().optional().describe('No repeat starts at this time or later. The default is the end of the run.'),
  link: linkName,
  set: z.strictObject({
    ...linkSettings.shape,
    rate: param.rate().optional().describe('Of a station, or of all in a cell.'),
    multicastRate: frameRate.optional().describe('Of a cell.'),
  }),
});

const record = z.strictObject({
  interval: param.time().optional().describe("The width of a series' bins. The default suits the size of the run."),
  detail: names.optional().describe('Hosts whose every step and plot is kept, beside the sample that is anyway.'),
});

const ROUTING_FORM = 'needs the time that routes take to move; write { convergence: 200ms }';

const routing = z.strictObject(
  {
    convergence: param
      .timeOrZero()
      .refine((time) => time <= LIMITS.delay, 'must be at most 1h')
      .describe('How long after a link goes down or up the routes move.'),
  },
  { error: ({ code }) => (code === 'invalid_type' ? ROUTING_FORM : undefined) },
);

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors.'),
  version: z
    .literal(SCENARIO_VERSION, {
      error: ({ input }) =>
        typeof input === 'number'
          ? `this release reads version ${SCENARIO_VERSION}; a later one needs a later release`
          : `expected the number ${SCENARIO_VERSION}, without quotes`,
    })
    .default(SCENARIO_VERSION),
  name: nodeName.optional().describe("The default is the file's name."),
  description: z.string().max(2000).optional(),
  duration: param.time().refine((duration) => duration <= LIMITS.duration, 'is past the limit of 7 days (168h)'),
  warmup: param.timeOrZero().prefault('0s').describe("Left out of the summary's counts and means."),
  seed: z.int().min(0).default(1),
  routers: nodes.default([]),
  hosts: nodes.min(1),
  links: z.array(link).default([]),
  cells: z.array(cell).optional().describe('Wi-Fi: each is an access point and its stations, on one medium.'),
  routing: routing.optional().describe('Makes routes follow failures and repairs. Without it they stay.'),
  sessions: z.array(session).default([]),
  zapping: z.array(zapping).optional().describe('Hosts that are in one of some sessions at a time.'),
  events: z.array(event).default([]),
  expect: z.array(expectation).optional().describe('Conditions on the figures. A run that fails one exits with 3.'),
  record: record.optional(),
});

/** A scenario in base units, before its groups are expanded. */
export type Declaration = z.output<typeof scenarioSchema>;
export type CellDeclaration = z.output<typeof cell>;
export type EventDeclaration = Declaration['events'][number];
export type EventSettings = EventDeclaration['set'];
export type SessionDeclaration = Declaration['sessions'][number];

export const sessionName = ({ name: given, protocol }: SessionDeclaration): string => given ?? protocol;
