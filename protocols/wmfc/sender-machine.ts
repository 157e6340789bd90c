import { assign, setup } from 'xstate';
import { MILLISECOND, type Time, toSeconds } from '../../core/time.ts';
import { type Feedback, probabilitySample } from './feedback-reader.ts';
import type { WmfcParams } from './params.ts';
import { modelRate } from './throughput-model.ts';

export interface SenderEnv {
  readonly params: WmfcParams;
  now(): Time;
  sendAt(estimate: Estimate): void;
  noteBackoff(): void;
}

/** In bits a second and seconds. The probability is 0 until the first sign of congestion. */
export interface Estimate {
  readonly rate: number;
  readonly probability: number;
  readonly roundTrip: number;
}

interface Context extends Estimate {
  readonly env: SenderEnv;
  readonly probabilitySample: number;
  readonly roundTripSample: number;
  readonly leastRoundTrip: number;
  readonly ceiling: number;
  readonly reportedAt: number;
}

type Event = { readonly type: 'REPORT' } & Feedback;

/** Keeps the model finite through a long time without congestion: a window of about 12,000 packets. */
const LEAST_PROBABILITY = 1e-8;
/** As in TFRC (RFC 5348, section 4.4). */
const PERIODS_UNTIL_OVERDUE = 4;
const SHORTEST_RAMP_STEP = 0.001;

const milliseconds = (seconds: number): number => seconds * 1000;

function withinLimits({ env: { params }, ceiling }: Context, rate: number): number {
  return Math.max(params.minRate, Math.min(rate, ceiling, params.maxRate));
}

function packetEachRoundTrip({ env }: Context, roundTrip: number): number {
  return (env.params.packetSize * 8) / roundTrip;
}

/** By the least round trip, so that a queue which the flow has filled does not make it more patient. */
function patience({ env, leastRoundTrip }: Context): number {
  return PERIODS_UNTIL_OVERDUE * Math.max(toSeconds(env.params.reportInterval), leastRoundTrip);
}

/** The rate controller of section II-C. */
export const senderMachine = setup({
  types: {} as { context: Context; events: Event; input: SenderEnv },
  delays: {
    roundTrip: ({ context }) => milliseconds(Math.max(context.roundTrip, SHORTEST_RAMP_STEP)),
    updateInterval: ({ context }) => context.env.params.updateInterval / MILLISECOND,
    reportTimeout: ({ context }) => milliseconds(patience(context)),
  },
  guards: {
    showsCongestion: ({ event }) => event.signals > 0,
    hasProbability: ({ context }) => context.probability > 0,
    reportsOverdue: ({ context }) => toSeconds(context.env.now()) - context.reportedAt > patience(context),
    belowRampThreshold: ({ context }) => (context.rate * context.roundTrip) / 8 < context.env.params.rampThreshold,
  },
  actions: {
    takeSamples: assign(({ context, event }) => ({
      probabilitySample: probabilitySample(event, context.roundTrip),
      roundTripSample: event.roundTrip,
      leastRoundTrip: event.leastRoundTrip,
      ceiling: event.ceiling,
      reportedAt: toSeconds(context.env.now()),
    })),
    startAtOnePacket: assign(({ context, event }) => ({
      roundTrip: event.roundTrip,
      rate: withinLimits(context, packetEachRoundTrip(context, event.roundTrip)),
    })),
    // Smoothed up from 0, the probability would begin a hundred times too low.
    seedProbability: assign(({ context }) => ({ probability: Math.max(LEAST_PROBABILITY, context.probabilitySample) })),
    // Equation 9.
    doubleRate: assign(({ context }) => ({ rate: withinLimits(context, 2 * context.rate) })),
    addOnePacket: assign(({ context }) => ({
      rate: withinLimits(context, context.rate + packetEachRoundTrip(context, context.roundTrip)),
    })),
    // Equation 5.
    smoothProbability: assign(({ context: { env, probability, probabilitySample: sample } }) => ({
      probability: Math.max(LEAST_PROBABILITY, probability + env.params.probabilityGain * (sample - probability)),
    })),
    // Equation 6.
    smoothRoundTrip: assign(({ context: { env, roundTrip, roundTripSample } }) => ({
      roundTrip: roundTrip + env.params.roundTripGain * (roundTripSample - roundTrip),
    })),
    // Equation 4.
    followModel: assign(({ context }) => {
      const { model, packetSize } = context.env.params;
      return { rate: withinLimits(context, modelRate(model, packetSize, context.roundTrip, context.probability)) };
    }),
    keepUnderCeiling: assign(({ context }) => ({ rate: withinLimits(context, context.rate) })),
    halveRate: assign(({ context }) => ({ rate: withinLimits(context, context.rate / 2) })),
    applyRate: ({ context }) => context.env.sendAt(context),
    countBackoff: ({ context }) => context.env.noteBackoff(),
  },
}).createMachine({
  id: 'wmfc-sender',
  context: ({ input: env }) => ({
    env,
    rate: env.params.minRate,
    probability: 0,
    roundTrip: 0,
    probabilitySample: 0,
    roundTripSample: 0,
    leastRoundTrip: 0,
    ceiling: 0,
    reportedAt: 0,
  }),
  initial: 'connecting',
  states: {
    connecting: {
      description: 'Sends at the least rate until a report gives the round-trip time.',
      entry: 'applyRate',
      on: { REPORT: { target: 'rampingUp', actions: ['takeSamples', 'startAtOnePacket'] } },
    },
    rampingUp: {
      description: 'Grows as TCP would, within the ceiling, until a report shows congestion.',
      entry: 'applyRate',
      after: {
        roundTrip: [
          { guard: 'reportsOverdue', target: 'backingOff' },
          {
            guard: 'belowRampThreshold',
            target: 'rampingUp',
            reenter: true,
            actions: ['smoothRoundTrip', 'doubleRate'],
          },
          { target: 'rampingUp', reenter: true, actions: ['smoothRoundTrip', 'addOnePacket'] },
        ],
      },
      on: {
        REPORT: [
          { guard: 'showsCongestion', target: 'tracking', actions: ['takeSamples', 'seedProbability'] },
          { actions: ['takeSamples', 'keepUnderCeiling', 'applyRate'] },
        ],
      },
    },
    tracking: {
      description: 'Sends at the rate that the model gives TCP.',
      entry: ['followModel', 'applyRate'],
      after: {
        updateInterval: [
          { guard: 'reportsOverdue', target: 'backingOff' },
          { target: 'tracking', reenter: true, actions: ['smoothProbability', 'smoothRoundTrip'] },
        ],
      },
      on: { REPORT: { actions: 'takeSamples' } },
    },
    backingOff: {
      description: 'Halves the rate for as long as no report comes.',
      entry: ['halveRate', 'applyRate', 'countBackoff'],
      after: { reportTimeout: { target: 'backingOff', reenter: true } },
      on: {
        REPORT: [
          { guard: 'hasProbability', target: 'tracking', actions: 'takeSamples' },
          { guard: 'showsCongestion', target: 'tracking', actions: ['takeSamples', 'seedProbability'] },
          { target: 'rampingUp', actions: 'takeSamples' },
        ],
      },
    },
  },
});
