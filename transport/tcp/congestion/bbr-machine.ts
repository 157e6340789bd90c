import { assign, setup } from 'xstate';

// draft-cardwell-iccrg-bbr-congestion-control-00, section 4.3.

/** The least that doubles the rate in each round trip. */
const HIGH_GAIN = 2 / Math.LN2;
const STEADY_WINDOW_GAIN = 2;

interface Gains {
  /** The pacing rate, as a multiple of the estimated bandwidth. */
  readonly pacingGain: number;
  /** The window, as a multiple of the estimated bandwidth-delay product. */
  readonly windowGain: number;
}

export type BbrMode = 'startup' | 'drain' | 'probeRtt' | 'probing' | 'yielding' | 'cruising' | 'policed';

export type BbrEventType =
  | 'PIPE_FULL'
  | 'DRAINED'
  | 'PHASE_OVER'
  | 'POLICER_FOUND'
  | 'POLICER_EXPIRED'
  | 'MIN_RTT_EXPIRED'
  | 'MIN_RTT_PROBED'
  | 'NEW_CONNECTION';

interface Event {
  readonly type: BbrEventType;
  readonly hasFilledPipe: boolean;
  /** The model of the path, for whoever inspects the step: bits a second, and seconds. */
  readonly bandwidth: number;
  readonly minRoundTrip: number;
}

const gains = (pacingGain: number, windowGain: number): Gains => ({ pacingGain, windowGain });

const interruptions = { MIN_RTT_EXPIRED: { target: 'probeRtt' }, NEW_CONNECTION: { target: 'startup' } } as const;

/** BBR's states. It hears only of what changes its state: `Bbr` watches the ACKs for that. */
export const bbrMachine = setup({
  types: {} as { context: Gains; events: Event },
  guards: { hasFilledPipe: ({ event }) => event.hasFilledPipe },
  actions: {
    doubleEachRound: assign(gains(HIGH_GAIN, HIGH_GAIN)),
    drainQueue: assign(gains(1 / HIGH_GAIN, HIGH_GAIN)),
    paceAbove: assign(gains(5 / 4, STEADY_WINDOW_GAIN)),
    paceBelow: assign(gains(3 / 4, STEADY_WINDOW_GAIN)),
    paceAtEstimate: assign(gains(1, STEADY_WINDOW_GAIN)),
    emptyPipe: assign(gains(1, 1)),
  },
}).createMachine({
  id: 'bbr',
  context: gains(HIGH_GAIN, HIGH_GAIN),
  initial: 'startup',
  states: {
    startup: {
      description: 'Doubles its rate in each round trip, until three rounds have added less than a quarter.',
      entry: 'doubleEachRound',
      on: { PIPE_FULL: { target: 'drain' }, MIN_RTT_EXPIRED: { target: 'probeRtt' } },
    },
    drain: {
      description: 'Empties the queue that the start made.',
      entry: 'drainQueue',
      on: { DRAINED: { target: 'probeBw' }, ...interruptions },
    },
    probeBw: {
      description: 'Sends at the estimated bandwidth, and looks for more once in eight round trips.',
      initial: 'cruising',
      on: interruptions,
      states: {
        cruising: {
          description: 'Six round trips at the estimate, or a random part of them at first.',
          entry: 'paceAtEstimate',
          on: { PHASE_OVER: { target: 'probing' }, POLICER_FOUND: { target: 'policed' } },
        },
        probing: {
          description: 'A quarter faster, until that much more is in flight or a packet is lost.',
          entry: 'paceAbove',
          on: { PHASE_OVER: { target: 'yielding' } },
        },
        yielding: {
          description: 'A quarter slower, until the queue that the probe made is gone.',
          entry: 'paceBelow',
          on: { PHASE_OVER: { target: 'cruising' } },
        },
        policed: {
          description: 'Heavy loss at a steady rate looks like a policer, so it keeps to that rate for 48 round trips.',
          on: { POLICER_EXPIRED: { target: 'cruising' } },
        },
      },
    },
    probeRtt: {
      description: 'Keeps four packets in flight for 200 ms and a round trip, to see the path without its own queue.',
      entry: 'emptyPipe',
      on: {
        MIN_RTT_PROBED: [{ guard: 'hasFilledPipe', target: 'probeBw' }, { target: 'startup' }],
        NEW_CONNECTION: { target: 'startup' },
      },
    },
  },
});
