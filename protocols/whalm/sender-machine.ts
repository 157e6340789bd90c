import { assign, setup } from 'xstate';
import { MILLISECOND, toSeconds } from '../../core/time.ts';
import { allocateRates, fairnessIndex, meanFairness, operatingPoints } from './allocate-rates.ts';
import { chanceOfReporting, type FeedbackTimer, tuneTimer } from './feedback-timer.ts';
import type { ControlReport } from './messages.ts';
import type { WhalmParams } from './params.ts';
import type { ReportBox } from './report-box.ts';
import { planSample, sampleSize } from './sample-plan.ts';
import { nextSessionSize } from './session-size.ts';

/** What the machine steers. */
export interface SenderControls {
  readonly params: WhalmParams;
  readonly box: ReportBox;
  /** Sets the layers' rates and multicasts the control report. `reports` is what the period has room for. */
  openPeriod(report: ControlReport, sessionSize: number, reports: number): void;
}

interface SenderContext {
  readonly env: SenderControls;
  readonly periodId: number;
  /** Cumulative, in bits a second. */
  readonly rates: readonly number[];
  readonly sessionSize: number;
  /** The standard deviation of the fairness indices in the last sample. */
  readonly deviation: number;
  /** In seconds. */
  readonly period: number;
  /** Each receiver's chance of reporting in this period. */
  readonly chance: number;
}

function adapt(params: WhalmParams, bandwidths: readonly number[]): Pick<SenderContext, 'rates' | 'deviation'> {
  const rates = allocateRates(operatingPoints(params), bandwidths, params.maxLayers);
  const mean = meanFairness(rates, bandwidths);
  const errors = bandwidths.map((bandwidth) => fairnessIndex(rates, bandwidth) - mean);
  const squares = errors.reduce((sum, error) => sum + error * error, 0);
  return { rates, deviation: Math.sqrt(squares / Math.max(1, errors.length - 1)) };
}

function plan({ env: { params }, sessionSize, deviation }: SenderContext): { timer: FeedbackTimer; reports: number } {
  const { period, reports } = planSample(sampleSize(sessionSize, deviation, params.sampleError), params);
  return { timer: tuneTimer(sessionSize, reports, period, params.feedbackWindow), reports };
}

/** The control loop of section 2.3. */
export const senderMachine = setup({
  types: { context: {} as SenderContext, input: {} as SenderControls, events: {} as { type: 'TOO_MANY_REPORTS' } },
  guards: {
    hasReports: ({ context }) => context.env.box.size > 0,
  },
  actions: {
    planPeriod: assign(({ context }) => {
      const { timer } = plan(context);
      return { periodId: context.periodId + 1, period: toSeconds(timer.period), chance: chanceOfReporting(timer) };
    }),
    sendControlReport: ({ context }) => {
      const { env, periodId, rates, sessionSize } = context;
      const { timer, reports } = plan(context);
      env.openPeriod({ periodId, rates, timer, age: 0 }, sessionSize, reports);
    },
    adaptToReports: assign(({ context: { env, sessionSize, chance } }) => {
      const { bandwidths, counted } = env.box.take();
      return { ...adapt(env.params, bandwidths), sessionSize: nextSessionSize(sessionSize, counted, chance) };
    }),
    adaptToCrowd: assign(({ context: { env } }) => {
      const { bandwidths, counted, progress } = env.box.take();
      env.box.refuseStragglers();
      return { ...adapt(env.params, bandwidths), sessionSize: counted / progress };
    }),
    halveSessionSize: assign({ sessionSize: ({ context }) => Math.max(1, context.sessionSize / 2) }),
  },
  delays: {
    controlPeriod: ({ context }) => plan(context).timer.period / MILLISECOND,
  },
}).createMachine({
  id: 'whalm-sender',
  context: ({ input }) => ({
    env: input,
    periodId: 0,
    rates: input.params.initialRates.map(Math.round),
    sessionSize: input.params.expectedReceivers,
    deviation: 0,
    period: 0,
    chance: 1,
  }),
  initial: 'collecting',
  states: {
    collecting: {
      description: 'A control period: the layer rates hold, and a sample of the receivers reports.',
      entry: ['planPeriod', 'sendControlReport'],
      after: { controlPeriod: 'adapting' },
      on: { TOO_MANY_REPORTS: { target: 'collecting', reenter: true, actions: 'adaptToCrowd' } },
    },
    adapting: {
      description: 'The reports give new layer rates and a new estimate of the session size.',
      always: [
        { guard: 'hasReports', target: 'collecting', actions: 'adaptToReports' },
        { target: 'collecting', actions: 'halveSessionSize' },
      ],
    },
  },
});
