import { assign, setup } from 'xstate';
import { toSeconds } from '../../core/time.ts';
import { withinRange } from '../realtime/params.ts';
import type { Throttle } from '../realtime/realtime-sender.ts';
import type { NadaParams } from './params.ts';

const GAMMA_MAX = 0.5;
/** Seconds. */
const DFILT = 0.12;

type Env = Throttle & { readonly params: NadaParams };

interface Context {
  readonly env: Env;
  /** r_ref, in bits a second. */
  readonly rate: number;
  /** x_prev, in seconds. */
  readonly congestion: number;
}

/** In seconds and bits a second. */
interface Report {
  readonly type: 'REPORT';
  readonly isClear: boolean;
  readonly congestion: number;
  readonly receiveRate: number;
  readonly roundTrip: number;
  readonly interval: number;
}

const onReport = {
  REPORT: [
    { guard: 'isClear', target: 'rampingUp', reenter: true, actions: 'rampUp' },
    { target: 'adjusting', reenter: true, actions: 'adjust' },
  ],
} as const;

/** The sender of RFC 8698, section 4.3. */
export const nadaMachine = setup({
  types: {} as { context: Context; events: Report; input: Env },
  delays: { reportTimeout: ({ context }) => context.env.patience },
  guards: { isClear: ({ event }) => event.isClear },
  actions: {
    // Equations 3 and 4.
    rampUp: assign(({ context: { env, rate }, event: { roundTrip, receiveRate, congestion } }) => {
      const { rampQueue, feedbackInterval } = env.params;
      const gamma = Math.min(GAMMA_MAX, toSeconds(rampQueue) / (roundTrip + toSeconds(feedbackInterval) + DFILT));
      return { congestion, rate: withinRange(env.params, Math.max(rate, (1 + gamma) * receiveRate)) };
    }),
    // Equations 5 to 7.
    adjust: assign(({ context: { env, rate, congestion: before }, event: { congestion, interval } }) => {
      const { priority, referenceDelay, maxRate, kappa, eta } = env.params;
      const tau = toSeconds(env.params.tau);
      const offset = congestion - (priority * toSeconds(referenceDelay) * maxRate) / rate;
      // As a signal of seconds fades, each fall would be a reason to send several times as fast.
      const change = Math.min(congestion, tau) - Math.min(before, tau);
      const cut = (kappa * ((Math.min(interval, tau) / tau) * offset + eta * change)) / tau;
      return { congestion, rate: withinRange(env.params, rate * (1 - cut)) };
    }),
    halveRate: assign(({ context }) => ({ rate: withinRange(context.env.params, context.rate / 2) })),
    applyRate: ({ context }) => context.env.sendAt(context.rate),
    countBackoff: ({ context }) => context.env.noteBackoff(),
  },
}).createMachine({
  id: 'nada',
  context: ({ input: env }) => ({ env, rate: env.params.minRate, congestion: 0 }),
  initial: 'rampingUp',
  states: {
    rampingUp: {
      description: 'No queue and no loss: it sends a little more than arrives.',
      entry: 'applyRate',
      after: { reportTimeout: { target: 'backingOff' } },
      on: onReport,
    },
    adjusting: {
      description: 'Steers towards the rate at which congestion times rate is a constant.',
      entry: 'applyRate',
      after: { reportTimeout: { target: 'backingOff' } },
      on: onReport,
    },
    backingOff: {
      description: 'Halves the rate for as long as no report comes.',
      entry: ['halveRate', 'applyRate', 'countBackoff'],
      after: { reportTimeout: { target: 'backingOff', reenter: true } },
      on: onReport,
    },
  },
});
