import { assign, setup } from 'xstate';

/** In levels, each a tenth more than the one below. Seven double the rate. */
const STEPS = { starting: 7, competing: 2, makingRoom: 3 };
/** In epochs. The wait before a level is tried again doubles with each failure. */
const WAIT = { shortest: 4, longest: 32 };
/** So many good probes in a row mean that the path has changed. */
const STREAK = 4;
/**
 * Losing this many levels, with no long calm between, means a rival that heeds only loss. An overflow that comes while it
 * is not probing counts as several.
 */
const RETREAT = { levels: 6, overflow: 2 };

export interface Subscriber {
  /** Joins and leaves groups until it has this many layers. */
  take(level: number): void;
}

interface Context {
  readonly env: Subscriber;
  readonly level: number;
  /** The level that last built a queue; 0 for none. */
  readonly tooHigh: number;
  readonly wait: number;
  readonly streak: number;
  readonly retreat: number;
}

/** The verdict on an epoch whose packets were all sent since the last change took effect. */
export interface Verdict {
  readonly type: 'CLEAR' | 'QUEUE';
  readonly epoch: number;
  /** The highest level that the narrowest link has room for. */
  readonly ceiling: number;
  /** The level that is a little below what arrives. */
  readonly arriving: number;
  /** The level that TCP would get. */
  readonly fair: number;
  /** A queue dropped or marked a packet. */
  readonly overflowed: boolean;
  readonly trend: 'growing' | 'draining' | 'neither';
  /** For how many seconds there has been no queue. */
  readonly calm: number;
}

type Event = Verdict | { readonly type: 'SILENCE' };

/** Seconds without a queue, after which a rival is taken to have gone. */
const LONG_CALM = 5;

const when =
  (holds: (context: Context, verdict: Verdict) => boolean) =>
  ({ context, event }: { context: Context; event: Event }): boolean =>
    event.type !== 'SILENCE' && holds(context, event);

const from =
  (change: (context: Context, verdict: Verdict) => Partial<Context>) =>
  ({ context, event }: { context: Context; event: Event }): Partial<Context> =>
    event.type === 'SILENCE' ? {} : change(context, event);

function retreatAfter({ retreat, level, tooHigh }: Context, { overflowed }: Verdict): number {
  const lost = level === 1 ? 1 : Math.max(0, tooHigh - level);
  return retreat + lost + (overflowed ? RETREAT.overflow : 0);
}

export const receiverMachine = setup({
  types: {} as { context: Context; events: Event; input: Subscriber },
  delays: { trial: 1000, patience: 6000, rivalry: 60_000 },
  guards: {
    hasRoom: when(({ level }, { ceiling }) => level < ceiling),
    aboveCeiling: when(({ level }, { ceiling }) => level > ceiling),
    belowKnownLimit: when(({ level, tooHigh }, { ceiling }) => level < ceiling && level + 1 < tooHigh),
    // Receivers with different waits still probe together, since the waits are powers of two.
    isTimeToProbe: when(({ level, wait }, { ceiling, epoch }) => level < ceiling && epoch % wait === 0),
    onStreak: ({ context }) => context.streak + 1 >= STREAK,
    isDrivenBack: when((context, verdict) => retreatAfter(context, verdict) >= RETREAT.levels),
    isGrowing: when((_, { trend }) => trend === 'growing'),
    isDraining: when((_, { trend }) => trend === 'draining'),
    isLongCalm: when((_, { calm }) => calm >= LONG_CALM),
  },
  actions: {
    leap: assign(from(({ level }, { ceiling }) => ({ level: Math.min(ceiling, level + STEPS.starting) }))),
    climb: assign({ level: ({ context }) => context.level + 1 }),
    climbBack: assign(
      from(({ level, tooHigh }, { ceiling }) => ({ level: Math.ceil((level + Math.min(tooHigh - 1, ceiling)) / 2) })),
    ),
    comeDown: assign(from((_, { ceiling }) => ({ level: ceiling }))),
    giveWay: assign(
      from(({ level }, { arriving, ceiling }) => ({ level: Math.max(1, Math.min(level - 1, arriving, ceiling)) })),
    ),
    makeRoom: assign(({ context: { level } }) => ({
      level: Math.max(1, level - STEPS.makingRoom),
      tooHigh: level,
      retreat: RETREAT.levels / 2,
    })),
    matchTcp: assign(
      from(({ level }, { fair, ceiling }) => ({ level: Math.min(level + STEPS.competing, fair, ceiling) })),
    ),
    noteLimit: assign(({ context }) => ({ tooHigh: context.level, streak: 0 })),
    waitLonger: assign({ wait: ({ context }) => Math.min(2 * context.wait, WAIT.longest) }),
    noteSuccess: assign(({ context: { streak, retreat } }) => ({
      streak: streak + 1,
      wait: WAIT.shortest,
      retreat: Math.max(0, retreat - 1),
    })),
    noteRetreat: assign(from((context, verdict) => ({ retreat: retreatAfter(context, verdict) }))),
    forgetRival: assign({ retreat: 0 }),
    forgetPath: assign({ level: 1, tooHigh: 0, wait: WAIT.shortest, streak: 0, retreat: 0 }),
    subscribe: ({ context }) => context.env.take(context.level),
  },
}).createMachine({
  id: 'strata',
  context: ({ input }) => ({ env: input, level: 1, tooHigh: 0, wait: WAIT.shortest, streak: 0, retreat: 0 }),
  entry: 'subscribe',
  initial: 'starting',
  on: { SILENCE: { target: '.starting', actions: ['forgetPath', 'subscribe'] } },
  states: {
    starting: {
      description: 'Takes several layers at a time, until a queue builds or the narrowest link is full.',
      on: {
        CLEAR: [{ guard: 'hasRoom', actions: ['leap', 'subscribe'] }, { target: 'steady' }],
        QUEUE: { target: 'draining', actions: ['noteLimit', 'giveWay'] },
      },
    },
    steady: {
      description: 'Holds its level, or climbs back to one that it knows to fit.',
      tags: 'atRest',
      on: {
        CLEAR: [
          { guard: 'aboveCeiling', actions: ['comeDown', 'subscribe'] },
          { guard: 'belowKnownLimit', actions: ['climbBack', 'subscribe'] },
          { guard: 'isTimeToProbe', target: 'probing' },
          { guard: 'isLongCalm', actions: 'forgetRival' },
        ],
        QUEUE: [
          { guard: 'isDrivenBack', target: 'competing' },
          { target: 'draining', actions: ['noteRetreat', 'noteLimit', 'waitLonger', 'giveWay'] },
        ],
      },
    },
    probing: {
      description: 'Tries one more layer.',
      entry: ['climb', 'subscribe'],
      after: {
        trial: [
          { guard: 'onStreak', target: 'starting', actions: 'noteSuccess' },
          { target: 'steady', actions: 'noteSuccess' },
        ],
      },
      on: { QUEUE: { target: 'draining', actions: ['noteLimit', 'waitLonger', 'giveWay'] } },
    },
    draining: {
      description: "Takes less than arrives, until the queue has gone. One that stays is another flow's.",
      entry: 'subscribe',
      after: { patience: 'competing' },
      on: {
        CLEAR: 'steady',
        QUEUE: [
          { guard: 'isGrowing', actions: ['giveWay', 'subscribe'] },
          { guard: 'isDraining', target: 'draining', reenter: true },
        ],
      },
    },
    competing: {
      description: 'Takes what TCP would. Now and then it makes room, in case the queue is its own.',
      tags: 'besideRival',
      after: { rivalry: { target: 'draining', actions: 'makeRoom' } },
      on: {
        CLEAR: [
          { guard: 'isLongCalm', target: 'steady', actions: 'forgetRival' },
          { actions: ['matchTcp', 'subscribe'] },
        ],
        QUEUE: { actions: ['matchTcp', 'subscribe'] },
      },
    },
  },
});
