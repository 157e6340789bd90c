import { assign, setup } from 'xstate';
import { MILLISECOND, type Time, toSeconds } from '../../core/time.ts';
import { type Analysis, analyse, NO_REPORTS, processedState, type Reception } from './feedback-analysis.ts';
import { FIRST_STREAM } from './messages.ts';
import type { SimulcastParams } from './params.ts';
import type { EpochOutcome } from './stream-manager.ts';

export interface ClientManagerEnv {
  readonly params: SimulcastParams;
  now(): Time;
  /** How long the client may be silent. */
  timeout(): Time;
  /** Tells the client which stream to take. */
  order(stream: number): void;
  noteChange(): void;
  noteFailure(): void;
}

/** Times in the context are in seconds. */
interface Context extends Analysis {
  readonly env: ClientManagerEnv;
  readonly stream: number;
  /** On this stream. */
  readonly reports: number;
  readonly reportsToSkip: number;
  readonly reportedAt: number;
  /** Epochs in a row in which the stream did not go this client's way. */
  readonly outvoted: number;
  /** Until when a move down would undo the last move up, and make it a failure. */
  readonly onTrialUntil: number;
  /** For each stream, until when the client may not move up to it. */
  readonly bannedUntil: readonly number[];
}

type Event =
  | ({ readonly type: 'REPORT'; readonly stream: number } & Reception)
  | ({ readonly type: 'EPOCH' } & EpochOutcome)
  | { readonly type: 'BYE' };

interface Step {
  readonly context: Context;
  readonly event: Event;
}

// Section 3.
const SKIPPED_AFTER_CHANGE = 1;
const SKIPPED_AFTER_FAILURE = 3;
const BAN_IN_WINDOWS = 2;
/** Few enough that a client which has gone too high is back within the change window. */
const EPOCHS_OVERRUN = 2;
/** Four in each report interval. An order to move down has to get through the very queue that overflows. */
const ORDERS_UNTIL_TIMEOUT = 20;

const FRESH = { ...NO_REPORTS, reports: 0, reportsToSkip: SKIPPED_AFTER_CHANGE, outvoted: 0, onTrialUntil: 0 };

const nowOf = ({ env }: Context): number => toSeconds(env.now());
const windowOf = ({ env }: Context): number => toSeconds(env.params.changeWindow);
const hasStayed = ({ env, reports }: Context): boolean => reports >= env.params.minReports;

function mayMoveUp({ context }: Step): boolean {
  const { stream, bannedUntil } = context;
  return hasStayed(context) && stream < bannedUntil.length && nowOf(context) >= bannedUntil[stream + 1 - FIRST_STREAM];
}

function mayMoveDown({ context }: Step): boolean {
  return hasStayed(context) && context.stream > FIRST_STREAM;
}

function banStream(context: Context, windows: number): Partial<Context> {
  const until = nowOf(context) + windows * windowOf(context);
  return { bannedUntil: context.bannedUntil.with(context.stream - FIRST_STREAM, until) };
}

const isSilent = (context: Context): boolean => nowOf(context) - context.reportedAt > toSeconds(context.env.timeout());
const analysed = (context: Context, event: Event): Analysis =>
  event.type === 'REPORT' ? analyse(context.env.params, context, event) : context;

const wouldBe =
  (state: string) =>
  ({ context, event }: Step): boolean =>
    processedState(analysed(context, event).history) === state;
const epochOf = ({ event }: Step): Partial<EpochOutcome> => (event.type === 'EPOCH' ? event : {});

const MOVE_UP = { target: 'moving', actions: ['countChange', 'moveUp'] } as const;
const TIME_OUT = { guard: 'clientSilent', target: 'gone' } as const;
const FOLLOW = {
  guard: 'namesOtherStream',
  target: 'settling',
  actions: ['followClient', 'countReport', 'skipReport'],
} as const;
const JUDGE = [
  FOLLOW,
  { guard: 'showsCongested', target: 'congested', actions: ['countReport', 'filterReport'] },
  { guard: 'showsUnloaded', target: 'unloaded', actions: ['countReport', 'filterReport'] },
  { target: 'loaded', actions: ['countReport', 'filterReport'] },
] as const;

/** The server's stand-in for one client. `unloaded`, `loaded` and `congested` are the processed state. */
export const clientManagerMachine = setup({
  types: {} as { context: Context; events: Event; input: { env: ClientManagerEnv; stream: number } },
  delays: { orderInterval: ({ context }) => context.env.timeout() / ORDERS_UNTIL_TIMEOUT / MILLISECOND },
  guards: {
    showsCongested: wouldBe('congested'),
    showsUnloaded: wouldBe('unloaded'),
    namesOtherStream: ({ context, event }) => event.type === 'REPORT' && event.stream !== context.stream,
    hasReportsToSkip: ({ context }) => context.reportsToSkip > 0,
    clientSilent: ({ context }) => isSilent(context),
    // The paper's three causes of a change, and the third one's mirror image, which its section 2 calls for.
    congestedAtFloor: (step) => epochOf(step).atFloor === true && mayMoveDown(step),
    unloadedAtCeiling: (step) => epochOf(step).atCeiling === true && mayMoveUp(step),
    heldBackByOthers: (step) => step.context.outvoted + 1 >= step.context.env.params.patience && mayMoveUp(step),
    overrunByOthers: (step) => step.context.outvoted + 1 >= EPOCHS_OVERRUN && mayMoveDown(step),
    undoesRecentMove: ({ context }) => nowOf(context) <= context.onTrialUntil,
    streamRaised: (step) => epochOf(step).change === 'raised',
    streamLowered: (step) => epochOf(step).change === 'lowered',
  },
  actions: {
    countReport: assign(({ context }) => ({ reports: context.reports + 1, reportedAt: nowOf(context) })),
    noteAlive: assign(({ context }) => ({ reportedAt: nowOf(context) })),
    skipReport: assign(({ context }) => ({ reportsToSkip: context.reportsToSkip - 1 })),
    filterReport: assign(({ context, event }) => analysed(context, event)),
    countOutvoted: assign(({ context }) => ({ outvoted: context.outvoted + 1 })),
    regainPatience: assign({ outvoted: 0 }),
    moveUp: assign(({ context }) => ({
      ...FRESH,
      stream: context.stream + 1,
      onTrialUntil: nowOf(context) + windowOf(context),
    })),
    moveDown: assign(({ context }) => ({ ...FRESH, stream: context.stream - 1 })),
    banFailedChange: assign(({ context }) => banStream(context, BAN_IN_WINDOWS)),
    skipMoreReports: assign({ reportsToSkip: SKIPPED_AFTER_FAILURE }),
    // A quick return would make the move down a failed change, whose ban would trap the client in congestion.
    banQuickReturn: assign(({ context }) => banStream(context, 1)),
    followClient: assign(({ event }) => (event.type === 'REPORT' ? { ...FRESH, stream: event.stream } : {})),
    countChange: ({ context }) => context.env.noteChange(),
    countFailure: ({ context }) => context.env.noteFailure(),
    orderStream: ({ context }) => context.env.order(context.stream),
  },
}).createMachine({
  id: 'simulcast-client-manager',
  context: ({ input: { env, stream } }) => ({
    ...FRESH,
    env,
    stream,
    reportedAt: toSeconds(env.now()),
    bannedUntil: env.params.streams.map(() => 0),
  }),
  initial: 'settling',
  on: { BYE: { target: '.gone' } },
  states: {
    settling: {
      description: 'Ignores the first report on a stream, or three after a failed change. Counts as loaded.',
      on: {
        REPORT: [FOLLOW, { guard: 'hasReportsToSkip', actions: ['countReport', 'skipReport'] }, ...JUDGE.slice(1)],
        EPOCH: TIME_OUT,
      },
    },
    unloaded: {
      exit: 'regainPatience',
      on: {
        REPORT: JUDGE,
        EPOCH: [
          TIME_OUT,
          { guard: 'streamRaised', actions: 'regainPatience' },
          { guard: 'unloadedAtCeiling', ...MOVE_UP },
          { guard: 'heldBackByOthers', ...MOVE_UP },
          { actions: 'countOutvoted' },
        ],
      },
    },
    loaded: { on: { REPORT: JUDGE, EPOCH: TIME_OUT } },
    congested: {
      exit: 'regainPatience',
      on: {
        REPORT: JUDGE,
        EPOCH: [
          TIME_OUT,
          { guard: 'streamLowered', actions: 'regainPatience' },
          { guard: 'congestedAtFloor', target: 'demoting' },
          { guard: 'overrunByOthers', target: 'demoting' },
          { actions: 'countOutvoted' },
        ],
      },
    },
    demoting: {
      entry: 'countChange',
      always: [
        {
          guard: 'undoesRecentMove',
          target: 'moving.down',
          actions: ['countFailure', 'banFailedChange', 'moveDown', 'skipMoreReports'],
        },
        { target: 'moving.down', actions: ['banQuickReturn', 'moveDown'] },
      ],
    },
    moving: {
      description: 'Repeats its order, which can be lost, until a report names the new stream. Counts as loaded.',
      initial: 'up',
      states: {
        up: { entry: 'orderStream' },
        down: { entry: 'orderStream', after: { orderInterval: { target: 'down', reenter: true } } },
      },
      on: {
        REPORT: [
          { guard: 'namesOtherStream', actions: ['noteAlive', 'orderStream'] },
          { target: 'settling', actions: ['countReport', 'skipReport'] },
        ],
        EPOCH: TIME_OUT,
      },
    },
    gone: { type: 'final' },
  },
});
