import { assign, setup } from 'xstate';
import { MILLISECOND, type Time } from '../../core/time.ts';

export interface ReceiverEnv {
  readonly reportInterval: Time;
  /** Whether data has come since the last report. */
  readonly hasNewData: boolean;
  sendReport(): void;
}

interface Context {
  readonly env: ReceiverEnv;
  readonly emptyIntervals: number;
}

type Event = { readonly type: 'SENDER_REPORT' } | { readonly type: 'BYE' };

/** RFC 3550, section 6.3.5. */
const INTERVALS_UNTIL_TIMEOUT = 5;

/** The receiver of section II-C: it reports while the sender is there. */
export const receiverMachine = setup({
  types: {} as { context: Context; events: Event; input: ReceiverEnv },
  delays: { reportInterval: ({ context }) => context.env.reportInterval / MILLISECOND },
  guards: {
    hasNewData: ({ context }) => context.env.hasNewData,
    senderTimedOut: ({ context }) => context.emptyIntervals + 1 >= INTERVALS_UNTIL_TIMEOUT,
  },
  actions: {
    sendReport: ({ context }) => context.env.sendReport(),
    countEmptyInterval: assign({ emptyIntervals: ({ context }) => context.emptyIntervals + 1 }),
    forgetEmptyIntervals: assign({ emptyIntervals: 0 }),
  },
}).createMachine({
  id: 'wmfc-receiver',
  context: ({ input: env }) => ({ env, emptyIntervals: 0 }),
  initial: 'waiting',
  states: {
    waiting: {
      description: 'Answers the first sender report at once, since the sender cannot start without a round-trip time.',
      on: { SENDER_REPORT: { target: 'reporting' }, BYE: { target: 'ended' } },
    },
    reporting: {
      description: 'Reports on each interval.',
      entry: 'sendReport',
      after: {
        reportInterval: [
          { guard: 'hasNewData', target: 'reporting', reenter: true, actions: 'forgetEmptyIntervals' },
          { guard: 'senderTimedOut', target: 'timedOut', actions: 'forgetEmptyIntervals' },
          { target: 'reporting', reenter: true, actions: 'countEmptyInterval' },
        ],
      },
      on: { BYE: { target: 'ended' } },
    },
    timedOut: {
      description: 'Keeps quiet until the sender is heard again.',
      on: { SENDER_REPORT: { target: 'reporting' }, BYE: { target: 'ended' } },
    },
    ended: { type: 'final' },
  },
});
