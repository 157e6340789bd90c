import * as z from 'zod';
import { param } from '../../core/param.ts';
import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import { formatRate, formatTime } from '../../core/units.ts';
import { IP_UDP_BYTES, RTP_HEADER_BYTES } from '../../transport/rtp/rtp.ts';
import { leastControlBandwidth } from './sample-plan.ts';

const MOST_LAYERS = 16;
const MOST_OPERATING_POINTS = 1000;
/** A rate travels as one 32-bit word. */
const HIGHEST_RATE = 4e9;
const LONGEST_PERIOD: Time = 3600 * SECOND;
/** A period holds at least two of the shortest feedback windows. */
const SHORTEST_PERIOD: Time = 2 * MILLISECOND;
const MOST_REPEATS = 7;
const SMALLEST_PACKET = IP_UDP_BYTES + RTP_HEADER_BYTES + 1;

const common = {
  initialRates: z
    .array(param.rate())
    .min(1)
    .prefault(['128kbps', '384kbps', '896kbps'])
    .describe('The cumulative layer rates until the first reports come.'),
  maxLayers: z.int().min(1).max(MOST_LAYERS).default(3).describe('The most layers that the sender makes.'),
  lowestRate: param.rate().prefault('100kbps').describe('The least rate of the base layer.'),
  highestRate: param.rate().prefault('4Mbps').describe('The most that all layers together may take.'),
  rateStep: param.rate().prefault('50kbps').describe('The distance between the rates that the coder can produce.'),
  packetSize: param.packetSize().min(SMALLEST_PACKET).default(1000).describe('Bytes on the wire, 40 of them headers.'),
  controlBandwidth: param.rate().prefault('20kbps').describe("What the receivers' reports may take together."),
  feedbackWindow: param.time().prefault('100ms').describe('A receiver reports only if its timer is shorter.'),
  spreadReports: z
    .boolean()
    .default(true)
    .describe('Spreads the reports over the period. Otherwise each goes when its timer expires.'),
  controlRepeats: z
    .int()
    .min(0)
    .max(MOST_REPEATS)
    .default(3)
    .describe('How often each control report is sent again, for receivers that lost it.'),
  expectedReceivers: z.int().min(1).max(1e7).default(500).describe("The sender's first guess at the session size."),
  initialRoundTrip: param.time().prefault('100ms').describe('What a receiver assumes until it has measured its own.'),
};

const whalmShape = z.strictObject({
  ...common,
  minPeriod: param.time().prefault('2s').describe('The shortest control period.'),
  maxPeriod: param.time().prefault('15s').describe('The longest control period.'),
  sampleError: param
    .probability()
    .prefault(0.02)
    .describe('The error in the mean fairness index that the sample may have, with 95% confidence.'),
  classifier: param
    .choice(['spike', 'none'])
    .prefault('spike')
    .describe('How a receiver tells wireless loss from congestion.'),
  // Otherwise one deep queue sets thresholds that RED's short one never reaches, and no loss slows the sender again.
  spikeMemory: param.time().prefault('30s').describe('Spike forgets the greatest delay after one to two such spans.'),
});

const halmShape = z.strictObject({
  ...common,
  period: param.time().prefault('15s').describe('The control period.'),
});

export type WhalmParams = z.output<typeof whalmShape>;
export type HalmParams = z.output<typeof halmShape>;

/** HALM is WHALM with one length of period, which it fills with reports, and no classifier. */
export function asWhalm({ period, ...rest }: HalmParams): WhalmParams {
  return { ...rest, minPeriod: period, maxPeriod: period, sampleError: 0, classifier: 'none', spikeMemory: Infinity };
}

type Conflict = readonly [key: string, message: string];

function* rateConflicts(params: WhalmParams): Generator<Conflict> {
  const { initialRates, maxLayers, lowestRate, highestRate, rateStep } = params;
  const range = `${formatRate(lowestRate)} to ${formatRate(highestRate)}`;
  if (lowestRate < 1) yield ['lowestRate', 'must be at least 1bps'];
  if (highestRate > HIGHEST_RATE) yield ['highestRate', `must be at most ${formatRate(HIGHEST_RATE)}`];
  if (highestRate < lowestRate) {
    return yield ['highestRate', `must be at least lowestRate, ${formatRate(lowestRate)}`];
  }
  const leastStep = Math.max(1, Math.ceil((highestRate - lowestRate) / MOST_OPERATING_POINTS));
  if (rateStep < leastStep) yield ['rateStep', `must be at least ${formatRate(leastStep)} for rates from ${range}`];
  if (initialRates.some((rate, layer) => layer > 0 && Math.round(rate) <= Math.round(initialRates[layer - 1]))) {
    yield ['initialRates', 'are cumulative, so each must be above the one before, as in [128kbps, 384kbps, 896kbps]'];
  }
  if (initialRates.some((rate) => rate < lowestRate || rate > highestRate)) {
    const rates = initialRates.map(formatRate).join(', ');
    yield ['initialRates', `[${rates}] must lie from lowestRate to highestRate, ${range}; change one or the other`];
  }
  if (initialRates.length > maxLayers) {
    yield ['maxLayers', `is less than the ${initialRates.length} initialRates; raise it, or give fewer initialRates`];
  }
}

function* periodConflicts(params: WhalmParams, shortest: string, longest: string): Generator<Conflict> {
  const { minPeriod, maxPeriod, feedbackWindow, controlBandwidth } = params;
  if (minPeriod < SHORTEST_PERIOD) return yield [shortest, `must be at least ${formatTime(SHORTEST_PERIOD)}`];
  if (maxPeriod < minPeriod) return yield [longest, `must be at least ${shortest}, ${formatTime(minPeriod)}`];
  if (maxPeriod > LONGEST_PERIOD) yield [longest, 'must be at most 60min'];
  if (feedbackWindow < MILLISECOND || feedbackWindow > minPeriod / 2) {
    yield ['feedbackWindow', `must be from 1ms to half of ${shortest}`];
  }
  if (params.spikeMemory < SECOND) yield ['spikeMemory', 'must be at least 1s'];
  const least = leastControlBandwidth(maxPeriod);
  if (controlBandwidth < least) {
    yield ['controlBandwidth', `must be at least ${formatRate(least)}, for one report in each ${longest}`];
  }
}

function refuse(context: z.RefinementCtx, conflicts: readonly Conflict[]): void {
  for (const [key, message] of conflicts) context.addIssue({ code: 'custom', path: [key], message });
}

export const whalmParams = whalmShape.superRefine((params, context) =>
  refuse(context, [...rateConflicts(params), ...periodConflicts(params, 'minPeriod', 'maxPeriod')]),
);

export const halmParams = halmShape.superRefine((params, context) =>
  refuse(context, [...rateConflicts(asWhalm(params)), ...periodConflicts(asWhalm(params), 'period', 'period')]),
);
