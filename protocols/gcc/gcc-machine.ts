import { assign, setup } from 'xstate';
import { withinRange } from '../realtime/params.ts';
import type { Throttle } from '../realtime/realtime-sender.ts';
import type { Usage } from './overuse-detector.ts';
import type { GccParams } from './params.ts';

// draft-ietf-rmcat-gcc-02, sections 5.5 and 6, in seconds and bits a second.
const GROWTH_A_SECOND = 1.08;
const MOST_OVER_ARRIVALS = 1.5;
const REACTION_TIME = 0.1;
const LEAST_STEP = 1000;
const FRAME_RATE = 30;
const CEILING_GAIN = 0.05;
/** On a steady link all overuses come at one rate, and nothing would be close to it. WebRTC has such a floor. */
const LEAST_DEVIATION = 0.02;
/** WebRTC cuts by this much more than the draft. On a slow link the queue would else not drain before the rate is back. */
const EXTRA_CUT = { size: 5000, below: 250_000 };
export const Loss = { low: 0.02, high: 0.1, growth: 1.05 };

type Env = Throttle & { readonly params: GccParams };

/** The rates that arrived at the last overuses. */
interface Ceiling {
  readonly mean: number;
  readonly variance: number;
}

interface Context {
  readonly env: Env;
  readonly delayBased: number;
  readonly lossBased: number;
  readonly ceiling: Ceiling | null;
}

type Event =
  | { readonly type: Usage; readonly receiveRate: number | null; readonly roundTrip: number; readonly interval: number }
  | { readonly type: 'LOSS_RATIO'; readonly loss: number };

type Report = Extract<Event, { type: Usage }>;

const rateOf = ({ delayBased, lossBased }: Context): number => Math.min(delayBased, lossBased);
const reach = ({ mean, variance }: Ceiling): number => 3 * Math.max(Math.sqrt(variance), LEAST_DEVIATION * mean);

function increased(context: Context, { receiveRate, roundTrip, interval }: Report): Partial<Context> {
  const { env, delayBased: rate, ceiling: known } = context;
  const arriving = receiveRate ?? rateOf(context);
  const ceiling = known && arriving <= known.mean + reach(known) ? known : null;
  const frameBits = rate / FRAME_RATE;
  const packetBits = frameBits / Math.ceil(frameBits / (8 * env.params.packetSize));
  const multiplicative = rate * Math.expm1(Math.log(GROWTH_A_SECOND) * Math.min(1, interval));
  const additive = Math.max(LEAST_STEP, 0.5 * Math.min(1, interval / (REACTION_TIME + roundTrip)) * packetBits);
  // The additive step is meant to be the careful one, but below about 250 kb/s it would be the larger.
  const step = ceiling ? Math.min(additive, multiplicative) : multiplicative;
  return { ceiling, delayBased: withinRange(env.params, Math.min(rate + step, MOST_OVER_ARRIVALS * arriving)) };
}

function decreased(context: Context, { receiveRate }: Report): Partial<Context> {
  const { env, delayBased, ceiling: known } = context;
  const arriving = receiveRate ?? rateOf(context);
  const error = arriving - (known?.mean ?? arriving);
  const ceiling =
    known && Math.abs(error) <= reach(known)
      ? {
          mean: known.mean + CEILING_GAIN * error,
          variance: known.variance + CEILING_GAIN * (error * error - known.variance),
        }
      : { mean: arriving, variance: 0 };
  const target = env.params.beta * arriving - (arriving < EXTRA_CUT.below ? EXTRA_CUT.size : 0);
  return { ceiling, delayBased: withinRange(env.params, Math.min(delayBased, target)) };
}

function afterLoss(context: Context, loss: number): number {
  const factor = loss < Loss.low ? Loss.growth : loss > Loss.high ? 1 - 0.5 * loss : 1;
  return withinRange(context.env.params, factor * rateOf(context));
}

const overdue = { reportTimeout: { target: 'backingOff' } } as const;

/** The rate controller, which hears the detector's verdict with each report. */
export const gccMachine = setup({
  types: {} as { context: Context; events: Event; input: Env },
  delays: { reportTimeout: ({ context }) => context.env.patience },
  actions: {
    increase: assign(({ context, event }) => increased(context, event as Report)),
    decrease: assign(({ context, event }) => decreased(context, event as Report)),
    followLoss: assign(({ context, event }) => ({ lossBased: afterLoss(context, 'loss' in event ? event.loss : 0) })),
    halveRate: assign(({ context }) => ({ lossBased: withinRange(context.env.params, rateOf(context) / 2) })),
    applyRate: ({ context }) => context.env.sendAt(rateOf(context)),
    countBackoff: ({ context }) => context.env.noteBackoff(),
  },
}).createMachine({
  id: 'gcc',
  context: ({ input: env }) => {
    const rate = withinRange(env.params, env.params.startRate);
    return { env, delayBased: rate, lossBased: rate, ceiling: null };
  },
  initial: 'increase',
  on: { LOSS_RATIO: { actions: ['followLoss', 'applyRate'] } },
  states: {
    increase: {
      description: 'Grows by 8% a second, or by half a packet in each response time near the last overuse.',
      entry: 'applyRate',
      after: overdue,
      on: {
        NORMAL: { target: 'increase', reenter: true, actions: 'increase' },
        OVERUSE: { target: 'decrease' },
        UNDERUSE: { target: 'hold' },
      },
    },
    decrease: {
      description: 'A queue is growing, so it sends less than arrives.',
      entry: ['decrease', 'applyRate'],
      after: overdue,
      on: { OVERUSE: { target: 'decrease', reenter: true }, NORMAL: { target: 'hold' }, UNDERUSE: { target: 'hold' } },
    },
    hold: {
      description: 'Waits for the queue to drain.',
      after: overdue,
      on: {
        NORMAL: { target: 'increase', actions: 'increase' },
        OVERUSE: { target: 'decrease' },
        UNDERUSE: { target: 'hold', reenter: true },
      },
    },
    backingOff: {
      description: 'Halves the rate for as long as no report comes.',
      entry: ['halveRate', 'applyRate', 'countBackoff'],
      after: { reportTimeout: { target: 'backingOff', reenter: true } },
      on: { NORMAL: { target: 'hold' }, UNDERUSE: { target: 'hold' }, OVERUSE: { target: 'decrease' } },
    },
  },
});
