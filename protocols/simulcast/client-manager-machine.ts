import { assign, setup } from 'xstate';
import { type Time, toSeconds } from '../../core/time.ts';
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
  noteChange(failed: boolean): void;
}

/** `until` is in seconds: for the last change, how long its undoing is a failure; for a ban, how long it holds. */
interface Change {
  readonly from: number;
  readonly to: number;
  readonly until: number;
}

interface Context extends Analysis {
  readonly env: ClientManagerEnv;
  readonly stream: number;
  /** On this stream. */
  readonly reports: number;
  readonly reportsToSkip: number;
  readonly reportedAt: number;
  /** Epochs in a row in which the stream did not go this client's way. */
  readonly outvoted: number;
  readonly lastChange: Change | null;
  readonly bans: readonly Change[];
}

type Event =
  | ({ readonly type: 'REPORT'; readonly stream: number } & Reception)
  | ({ readonly type: 'EPOCH' } & EpochOutcome)
  | { readonly type: 'BYE' };

// Section 3.
const SKIPPED_AFTER_CHANGE = 1;
const SKIPPED_AFTER_FAILURE = 3;
const BAN_IN_WINDOWS = 2;

const FRESH = { ...NO_REPORTS, reports: 0, reportsToSkip: SKIPPED_AFTER_CHANGE, outvoted: 0 };

const nowOf = ({ env }: Context): number => toSeconds(env.now());

function mayChangeTo(context: Context, stream: number): boolean {
  const { params } = context.env;
  const banned = context.bans.some(
    ({ from, to, until }) => from === context.stream && to === stream && nowOf(context) < until,
  );
  return stream >= FIRST_STREAM && stream <= params.streams.length && context.reports >= params.minReports && !banned;
}

function changeTo(context: Context, stream: number): Partial<Context> {
  const { env, lastChange } = context;
  const now = nowOf(context);
  const window = toSeconds(env.params.changeWindow);
  const failed = lastChange !== null && lastChange.from === stream && now <= lastChange.until;
  if (!failed) return { ...FRESH, stream, lastChange: { from: context.stream, to: stream, until: now + window } };
  const bans = [
    ...context.bans.filter(({ until }) => until > now),
    { ...lastChange, until: now + BAN_IN_WINDOWS * window },
  ];
  return { ...FRESH, stream, lastChange: null, bans, reportsToSkip: SKIPPED_AFTER_FAILURE };
}

const isOutOfPatience = ({ outvoted, env }: Context): boolean => outvoted + 1 >= env.params.patience;
const isSilent = (context: Context): boolean => nowOf(context) - context.reportedAt > toSeconds(context.env.timeout());
const analysed = (context: Context, event: Event): Analysis =>
  event.type === 'REPORT' ? analyse(context.env.params, context, event) : context;

interface Step {
  readonly context: Context;
  readonly event: Event;
}

const wouldBe =
  (state: string) =>
  ({ context, event }: Step): boolean =>
    processedState(analysed(context, event).history) === state;
const epochOf = ({ event }: Step): Partial<EpochOutcome> => (event.type === 'EPOCH' ? event : {});
const mayMoveUp = ({ context }: Step): boolean => mayChangeTo(context, context.stream + 1);
const mayMoveDown = ({ context }: Step): boolean => mayChangeTo(context, context.stream - 1);

const MOVE_UP = { target: 'moving', actions: ['moveUp', 'countChange', 'orderStream'] } as const;
const MOVE_DOWN = { target: 'moving', actions: ['moveDown', 'countChange', 'orderStream'] } as const;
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
  guards: {
    showsCongested: wouldBe('congested'),
    showsUnloaded: wouldBe('unloaded'),
    namesOtherStream: ({ context, event }) => event.type === 'REPORT' && event.stream !== context.stream,
    hasReportsToSkip: ({ context }) => context.reportsToSkip > 0,
    clientSilent: ({ context }) => isSilent(context),
    // The paper's three causes of a change, and the third one's mirror image, which its section 2 calls for.
    congestedAtFloor: (step) => epochOf(step).atFloor === true && mayMoveDown(step),
    unloadedAtCeiling: (step) => epochOf(step).atCeiling === true && mayMoveUp(step),
    heldBackByOthers: (step) => isOutOfPatience(step.context) && mayMoveUp(step),
    overrunByOthers: (step) => isOutOfPatience(step.context) && mayMoveDown(step),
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
    moveUp: assign(({ context }) => changeTo(context, context.stream + 1)),
    moveDown: assign(({ context }) => changeTo(context, context.stream - 1)),
    followClient: assign(({ event }) =>
      event.type === 'REPORT' ? { ...FRESH, stream: event.stream, lastChange: null } : {},
    ),
    countChange: ({ context }) => context.env.noteChange(context.lastChange === null),
    orderStream: ({ context }) => context.env.order(context.stream),
  },
}).createMachine({
  id: 'simulcast-client-manager',
  context: ({ input: { env, stream } }) => ({
    ...FRESH,
    env,
    stream,
    reportedAt: toSeconds(env.now()),
    lastChange: null,
    bans: [],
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
          { guard: 'congestedAtFloor', ...MOVE_DOWN },
          { guard: 'overrunByOthers', ...MOVE_DOWN },
          { actions: 'countOutvoted' },
        ],
      },
    },
    moving: {
      description: 'Repeats its order, which can be lost, until a report names the new stream. Counts as loaded.',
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
