import { assign, enqueueActions, setup } from 'xstate';
import { CONTROL_GROUP, type ReceiverHost } from '../../core/host.ts';
import { fromSeconds, SECOND, type Time, toSeconds } from '../../core/time.ts';
import type { ExperimentLog } from './experiment-log.ts';
import { Message, MESSAGE_BYTES } from './messages.ts';
import type { RlmParams } from './params.ts';
import type { SessionSize } from './session-size.ts';
import {
  backedOff,
  type DetectionEstimate,
  detectionWindow,
  joinDelay,
  type JoinTimers,
  relaxed,
  updatedEstimate,
} from './timers.ts';

/** What the receiver counts for every packet, outside the machine. */
export interface Reception {
  /** Since the measurement began. */
  received: number;
  lost: number;
  /** The highest layer joined, and whether a packet of it has come since. */
  level: number;
  flowing: boolean;
  /** The last packet of any layer, and the first after the last outage. */
  heardAt: Time;
  resumedAt: Time;
}

/** A path on which every layer is silent for this long is out, and not slow. */
export const OUTAGE: Time = 5 * SECOND;

interface Env {
  readonly host: ReceiverHost;
  readonly params: RlmParams;
  readonly experiments: ExperimentLog;
  readonly sessionSize: SessionSize;
  readonly reception: Reception;
}

interface Context extends DetectionEstimate {
  readonly level: number;
  readonly joinTimers: JoinTimers;
  readonly env: Env;
}

type Event = { type: 'joinTimer' } | { type: 'loss'; received: number; lost: number };

/** Fewer packets than this say too little about the loss rate. */
const FEWEST_MEASURED = 10;
/** How far beyond the wait for a silent layer the detection time is put. */
const SILENCE_MARGIN = 1.2;

/** Experiments that began after this time are still in progress. */
function inProgressSince(context: Context): Time {
  return context.env.host.now - fromSeconds(detectionWindow(context, context.env.params));
}

function ownExperimentInProgress(context: Context): boolean {
  return context.env.experiments.ownStart(context.level) > inProgressSince(context);
}

function highestExperiment(context: Context): number {
  return context.env.experiments.highestSince(inProgressSince(context));
}

function backOff({ joinTimers, env }: Context, level: number): Pick<Context, 'joinTimers'> {
  return { joinTimers: backedOff(joinTimers, level, env.sessionSize.estimate, env.params) };
}

/** Figure 6 of the paper: Steady, Hysteresis, Measurement and Drop. */
export const receiverMachine = setup({
  types: { context: {} as Context, events: {} as Event, input: {} as Env, tags: {} as 'watchesLoss' },
  delays: {
    detectionTimer: ({ context }) => 1000 * detectionWindow(context, context.env.params),
    joinDelay: ({ context: { joinTimers, level, env } }) => 1000 * joinDelay(joinTimers[level], env.host.random.next()),
  },
  guards: {
    // Section 3.4: any experiment in progress at a lower level holds the next one back, the receiver's own too.
    mayExperiment: ({ context }) =>
      context.env.reception.flowing &&
      !ownExperimentInProgress(context) &&
      !context.env.experiments.announcedUpToSince(inProgressSince(context), context.level),
    ownExperimentIsHighest: ({ context }) => context.level > 1 && highestExperiment(context) === context.level,
    ownExperimentInProgress: ({ context }) => ownExperimentInProgress(context),
    lossIsSustained: ({ context, event }) =>
      context.level > 1 &&
      event.type === 'loss' &&
      event.received >= FEWEST_MEASURED &&
      event.lost / (event.lost + event.received) > context.env.params.lossThreshold,
  },
  actions: {
    announce: ({ context: { level, env } }) => {
      if (env.experiments.announcedSince(env.host.now - env.params.announceHoldoff, level + 1)) return;
      env.host.sendToGroup(CONTROL_GROUP, MESSAGE_BYTES, { flags: Message.announcement, tag: level + 1 });
    },
    addLayer: enqueueActions(({ context: { level, env }, enqueue }) => {
      enqueue.assign({ level: level + 1 });
      enqueue(() => {
        if (level > 0) env.experiments.noteOwn(env.host.now, level + 1);
        env.reception.level = level + 1;
        env.reception.flowing = false;
        env.host.join(level + 1);
        env.host.setLevel(level + 1);
      });
    }),
    dropLayer: enqueueActions(({ context: { level, env }, enqueue }) => {
      enqueue.assign({ level: level - 1 });
      enqueue(() => {
        env.reception.level = level - 1;
        // No layer is added before the one below it flows.
        env.reception.flowing = true;
        env.host.leave(level);
        env.host.setLevel(level - 1);
      });
    }),
    // The join timer runs on through every state, so it is a delayed event and not a state's `after`.
    restartJoinTimer: enqueueActions(({ context, enqueue }) => {
      enqueue.cancel('joinTimer');
      if (context.level < context.joinTimers.length)
        enqueue.raise({ type: 'joinTimer' }, { id: 'joinTimer', delay: 'joinDelay' });
    }),
    backOff: assign(({ context }) => backOff(context, context.level)),
    relax: assign(({ context }) => ({ joinTimers: relaxed(context.joinTimers, context.level, context.env.params) })),
    learnFromOthers: enqueueActions(({ context, enqueue }) => {
      const failed = highestExperiment(context);
      if (failed === 0) return;
      enqueue.assign(backOff(context, failed));
      if (failed === context.level + 1) enqueue('restartJoinTimer' as never);
    }),
    updateDetectionTime: assign(({ context }) => {
      const { host, experiments, params } = context.env;
      return updatedEstimate(context, toSeconds(host.now - experiments.pendingStart(context.level)), params);
    }),
    // On a path with seconds of delay, a layer's silence is the only sign of how long detection takes.
    allowForSilentLayer: assign(({ context: { level, detectionTime, env } }) => {
      const { flowing, heardAt, resumedAt } = env.reception;
      if (level === 1 || flowing || env.host.now - heardAt >= OUTAGE) return {};
      const wait = toSeconds(env.host.now - Math.max(env.experiments.ownStart(level), resumedAt));
      return wait > detectionTime ? { detectionTime: SILENCE_MARGIN * wait } : {};
    }),
    plot: ({ context: { level, joinTimers, detectionTime, env } }) => {
      env.host.plot('joinTimer', joinTimers[level]);
      env.host.plot('detectionTime', detectionTime);
      env.host.plot('sessionSize', env.sessionSize.estimate);
    },
    startMeasuring: ({ context: { env } }) => {
      env.reception.received = env.reception.lost = 0;
    },
  },
}).createMachine({
  id: 'rlm',
  context: ({ input: env }) => ({
    level: 0,
    joinTimers: env.params.layers.map(() => toSeconds(env.params.minJoinTimer)),
    detectionTime: toSeconds(env.params.detectionTime),
    deviation: toSeconds(env.params.detectionDeviation),
    env,
  }),
  entry: ['addLayer', 'restartJoinTimer'],
  on: { joinTimer: { actions: ['allowForSilentLayer', 'restartJoinTimer'] } },
  initial: 'S',
  states: {
    S: {
      description: 'Steady: tries one more layer when the join timer fires',
      tags: 'watchesLoss',
      entry: 'plot',
      after: { detectionTimer: { target: 'S', reenter: true, actions: 'relax' } },
      on: {
        joinTimer: { guard: 'mayExperiment', actions: ['announce', 'addLayer', 'restartJoinTimer'] },
        loss: [
          {
            guard: 'ownExperimentIsHighest',
            target: 'D',
            actions: ['backOff', 'updateDetectionTime', 'dropLayer', 'restartJoinTimer'],
          },
          { guard: 'ownExperimentInProgress', target: 'M', actions: 'learnFromOthers' },
          { target: 'H', actions: 'learnFromOthers' },
        ],
      },
    },
    H: {
      description: "Hysteresis: waits out loss that may be another receiver's experiment",
      entry: 'plot',
      after: { detectionTimer: 'M' },
    },
    M: {
      description: 'Measurement: drops a layer if the loss goes on',
      tags: 'watchesLoss',
      entry: 'startMeasuring',
      after: { detectionTimer: 'S' },
      on: { loss: { guard: 'lossIsSustained', target: 'D', actions: ['backOff', 'dropLayer', 'restartJoinTimer'] } },
    },
    D: {
      description: 'Drop: ignores loss until leaving the layer has taken effect',
      entry: 'plot',
      after: { detectionTimer: 'S' },
    },
  },
});
