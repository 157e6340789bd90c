import { assertEvent, assign, setup } from 'xstate';
import type { Random } from '../../core/random.ts';
import { MILLISECOND, toSeconds } from '../../core/time.ts';
import { levelWithin } from './allocate-rates.ts';
import type { BandwidthEstimator } from './bandwidth-estimator.ts';
import { chanceOfReporting, type FeedbackTimer, timerQuantile, tuneTimer } from './feedback-timer.ts';
import { type ControlReport, NO_PERIOD } from './messages.ts';
import type { WhalmParams } from './params.ts';
import { planSample } from './sample-plan.ts';

/** What the machine steers. */
export interface ReceiverControls {
  readonly params: WhalmParams;
  readonly random: Random;
  readonly estimator: BandwidthEstimator;
  subscribe(level: number): void;
  report(periodId: number, rank: number): void;
}

/** Rates are in bits a second and times in seconds. */
interface ReceiverContext {
  readonly env: ReceiverControls;
  readonly level: number;
  readonly bandwidth: number;
  /** These four come from the last control report. */
  readonly periodId: number;
  readonly rates: readonly number[];
  readonly periodLeft: number;
  readonly feedback: FeedbackTimer;
  /** The feedback timer, and its place from 0 to 1 among the timers that fall within the window. */
  readonly timer: number;
  readonly rank: number;
}

const MILLISECONDS = 1000;
/** A control report counts as lost, with its repeats, once it is this late. */
const GRACE_SECONDS = 1;

/** The base layer is kept whatever the bandwidth. */
const affordableLevel = ({ rates, bandwidth }: ReceiverContext): number => Math.max(1, levelWithin(rates, bandwidth));

/** Until a control report comes, a receiver assumes the longest period and the expected session size. */
function assumedTimer(params: WhalmParams): FeedbackTimer {
  const { period, reports } = planSample(Infinity, params);
  return tuneTimer(params.expectedReceivers, reports, period, params.feedbackWindow);
}

/** Section 2.2. */
export const receiverMachine = setup({
  types: {
    context: {} as ReceiverContext,
    input: {} as ReceiverControls,
    events: {} as { type: 'CONTROL_REPORT' } & ControlReport,
  },
  guards: {
    canAffordMore: ({ context }) => affordableLevel(context) > context.level,
    cannotAffordLevel: ({ context }) => affordableLevel(context) < context.level,
    timerInWindow: ({ context }) => context.timer < toSeconds(context.feedback.window),
  },
  actions: {
    noteRates: assign(({ event }) => {
      assertEvent(event, 'CONTROL_REPORT');
      const { periodId, rates, timer, age } = event;
      return { periodId, rates, periodLeft: toSeconds(timer.period - age), feedback: timer };
    }),
    drawTimer: assign(({ context: { env, feedback } }) => {
      const draw = env.random.next();
      return { timer: toSeconds(timerQuantile(feedback, draw)), rank: draw / chanceOfReporting(feedback) };
    }),
    estimateBandwidth: assign({
      bandwidth: ({ context: { env, rates, level } }) => env.estimator.bandwidth(rates, level),
    }),
    chooseLevel: assign({ level: ({ context }) => affordableLevel(context) }),
    subscribe: ({ context }) => context.env.subscribe(context.level),
    sendReport: ({ context }) => context.env.report(context.periodId, context.rank),
    sendUnaskedReport: ({ context }) => context.env.report(NO_PERIOD, context.rank),
  },
  delays: {
    reportTime: ({ context: { env, timer, rank, periodLeft } }) => {
      if (!env.params.spreadReports) return timer * MILLISECONDS;
      // The last report must still reach the sender within the period.
      const margin = (2 * env.estimator.delay.roundTrip) / MILLISECOND;
      return rank * Math.max((periodLeft * MILLISECONDS) / 2, periodLeft * MILLISECONDS - margin);
    },
    controlReportOverdue: ({ context }) => (context.periodLeft + GRACE_SECONDS) * MILLISECONDS,
  },
}).createMachine({
  id: 'whalm-receiver',
  context: ({ input }) => ({
    env: input,
    level: 1,
    bandwidth: 0,
    periodId: 0,
    rates: input.params.initialRates,
    periodLeft: toSeconds(input.params.maxPeriod),
    feedback: assumedTimer(input.params),
    timer: 0,
    rank: 0,
  }),
  initial: 'joining',
  on: { CONTROL_REPORT: { target: '.inPeriod', actions: ['estimateBandwidth', 'noteRates', 'drawTimer'] } },
  states: {
    joining: {
      description: 'Takes the base layer until a control report comes.',
      entry: 'subscribe',
      after: { controlReportOverdue: 'unguided' },
    },
    inPeriod: {
      initial: 'choosingLayers',
      after: { controlReportOverdue: 'unguided' },
      states: {
        choosingLayers: {
          always: [
            { guard: 'canAffordMore', target: 'checkingTimer', actions: ['chooseLevel', 'subscribe'] },
            { guard: 'cannotAffordLevel', target: 'checkingTimer', actions: ['chooseLevel', 'subscribe'] },
            { target: 'checkingTimer' },
          ],
        },
        checkingTimer: { always: [{ guard: 'timerInWindow', target: 'waitingToReport' }, { target: 'suppressed' }] },
        waitingToReport: { after: { reportTime: { target: 'reported', actions: 'sendReport' } } },
        reported: {},
        suppressed: { description: 'Its timer fell outside the window, so it stays silent for this period.' },
      },
    },
    unguided: {
      description:
        'A control report was lost. By the last one that it heard it may leave layers and report, but adds none.',
      entry: ['estimateBandwidth', 'drawTimer'],
      always: { guard: 'cannotAffordLevel', actions: ['chooseLevel', 'subscribe'] },
      after: {
        // The flood that drops the control reports ends only when the sender hears of it.
        reportTime: { guard: 'timerInWindow', actions: 'sendUnaskedReport' },
        controlReportOverdue: { target: 'unguided', reenter: true },
      },
    },
  },
});
