import { assign, setup } from 'xstate';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { FIRST_STREAM } from './messages.ts';

export interface ClientEnv {
  nextReportIn(): Time;
  timeout(): Time;
  /** Whether the stream has been silent for the timeout. */
  isStreamSilent(): boolean;
  /** Leaves the stream that it has, if any, and joins this one. The machine is told of its first packet. */
  tuneTo(stream: number): void;
  leave(): void;
  sendReport(): void;
}

interface Context {
  readonly env: ClientEnv;
  readonly stream: number;
}

type Event =
  { readonly type: 'FIRST_PACKET' } | { readonly type: 'ORDER'; readonly stream: number } | { readonly type: 'BYE' };

const OBEY = { guard: 'namesOtherStream', target: 'switching', reenter: true, actions: 'takeOrder' } as const;
const AWAIT_STREAM = { FIRST_PACKET: { target: 'receiving' }, ORDER: OBEY } as const;

/** A client reports and obeys. Its one decision is to fall back when its stream, and so any order, stops coming. */
export const clientMachine = setup({
  types: {} as { context: Context; events: Event; input: ClientEnv },
  delays: {
    reportInterval: ({ context }) => context.env.nextReportIn() / MILLISECOND,
    streamTimeout: ({ context }) => context.env.timeout() / MILLISECOND,
  },
  guards: {
    namesOtherStream: ({ context, event }) => event.type === 'ORDER' && event.stream !== context.stream,
    streamSilent: ({ context }) => context.env.isStreamSilent(),
  },
  actions: {
    takeOrder: assign(({ event }) => (event.type === 'ORDER' ? { stream: event.stream } : {})),
    fallBack: assign({ stream: FIRST_STREAM }),
    tuneIn: ({ context }) => context.env.tuneTo(context.stream),
    leaveStream: ({ context }) => context.env.leave(),
    sendReport: ({ context }) => context.env.sendReport(),
  },
}).createMachine({
  id: 'simulcast-client',
  context: ({ input: env }) => ({ env, stream: FIRST_STREAM }),
  initial: 'session',
  states: {
    session: {
      type: 'parallel',
      on: { BYE: { target: 'ended', actions: 'leaveStream' } },
      states: {
        subscription: {
          initial: 'joining',
          states: {
            joining: { description: 'Waits for the slowest stream.', entry: 'tuneIn', on: AWAIT_STREAM },
            receiving: {
              after: {
                streamTimeout: [
                  { guard: 'streamSilent', target: 'joining', actions: 'fallBack' },
                  { target: 'receiving', reenter: true },
                ],
              },
              on: { ORDER: OBEY },
            },
            switching: {
              description: 'Waits for the stream that the server named.',
              entry: 'tuneIn',
              after: { streamTimeout: { target: 'joining', actions: 'fallBack' } },
              on: AWAIT_STREAM,
            },
          },
        },
        reports: {
          initial: 'reporting',
          states: {
            reporting: { after: { reportInterval: { target: 'reporting', reenter: true, actions: 'sendReport' } } },
          },
        },
      },
    },
    ended: { type: 'final' },
  },
});
