import { assign, setup } from 'xstate';
import type { Random } from '../../core/random.ts';
import { MILLISECOND, toSeconds } from '../../core/time.ts';
import { allocateRates, fairnessIndex, meanFairness, operatingPoints } from './allocate-rates.ts';
import { chanceOfReporting, type FeedbackTimer, tuneTimer } from './feedback-timer.ts';
import type { ControlReport } from './messages.ts';
import type { WhalmParams } from './params.ts';
import type { ReportBox } from './report-box.ts';
import { planSample, type SamplePlan, sampleSize } from './sample-plan.ts';
import { nextSessionSize } from './session-size.ts';

/** A period is longer or shorter than planned by up to this share, so that no queue stays in step with it. */
const PERIOD_SPREAD = 1 / 32;
/** After so many periods in a row without a report, the rates rest on nothing. */
const SILENT_PERIODS = 3;

/** What the machine steers. */
export interface SenderControls {
  readonly params: WhalmParams;
  readonly random: Random;
  readonly box: ReportBox;
  /** Sets the layers' rates and multicasts the control report. */
  openPeriod(report: ControlReport, sessionSize: number, plan: SamplePlan): void;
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
  /** This period's length over the planned one. */
  readonly stretch: number;
  /** The periods since the last report. */
  readonly silence: number;
  /** Each receiver's chance of reporting in this period. */
  readonly chance: number;
}

type Adaptation = Pick<SenderContext, 'rates' | 'deviation' | 'silence'>;

function adapt(params: WhalmParams, bandwidths: readonly number[]): Adaptation {
  const points = operatingPoints(params);
  // Equation 5 passes over receivers below the lowest rate. But they keep the base layer, so it must not flood them.
  const served = bandwidths.map((bandwidth) => Math.max(bandwidth, points[0]));
  const rates = allocateRates(points, served, params.maxLayers);
  const mean = meanFairness(rates, bandwidths);
  const errors = bandwidths.map((bandwidth) => fairnessIndex(rates, bandwidth) - mean);
  const squares = errors.reduce((sum, error) => sum + error * error, 0);
  return { rates, deviation: Math.sqrt(squares / Math.max(1, errors.length - 1)), silence: 0 };
}

function plan(context: SenderContext): SamplePlan & { timer: FeedbackTimer } {
  const { env, sessionSize, deviation, stretch } = context;
  const { params } = env;
  const { period, reports } = planSample(sampleSize(sessionSize, deviation, params.sampleError), params);
  return {
    period,
    reports,
    timer: tuneTimer(sessionSize, reports, Math.round(stretch * period), params.feedbackWindow),
  };
}

/** The control loop of section 2.3. */
export const senderMachine = setup({
  types: { context: {} as SenderContext, input: {} as SenderControls, events: {} as { type: 'TOO_MANY_REPORTS' } },
  guards: {
    hasReports: ({ context }) => context.env.box.size > 0,
    silenceLasts: ({ context }) => context.silence + 1 >= SILENT_PERIODS,
  },
  actions: {
    planPeriod: assign(({ context }) => {
      const stretch = 1 + context.env.random.between(-PERIOD_SPREAD, PERIOD_SPREAD);
      const { timer } = plan({ ...context, stretch });
      const periodId = context.periodId + 1;
      return { periodId, stretch, period: toSeconds(timer.period), chance: chanceOfReporting(timer) };
    }),
    sendControlReport: ({ context }) => {
      const { env, periodId, rates, sessionSize } = context;
      const { timer, ...planned } = plan(context);
      env.openPeriod({ periodId, rates, timer, age: 0 }, sessionSize, planned);
    },
    adaptToReports: assign(({ context: { env, sessionSize, chance } }) => {
      const { bandwidths, counted } = env.box.take();
      return { ...adapt(env.params, bandwidths), sessionSize: nextSessionSize(sessionSize, counted, chance) };
    }),
    adaptToCrowd: assign(({ context: { env } }) => {
      const { bandwidths, counted, progress } = env.box.take();
      env.box.refuseStragglers();
      return { ...adapt(env.params, bandwidths), sessionSize: Math.max(bandwidths.length, counted / progress) };
    }),
    halveSessionSize: assign(({ context: { sessionSize, silence } }) => ({
      sessionSize: Math.max(1, sessionSize / 2),
      silence: silence + 1,
    })),
    // Rates fitted to receivers that were fast may be a single layer, which leaves them nothing to drop.
    restoreInitialRates: assign({
      rates: ({ context: { env, rates } }) =>
        env.params.initialRates.map((rate, layer) => Math.round(layer === 0 ? Math.min(rate, rates[0]) : rate)),
    }),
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
    stretch: 1,
    silence: 0,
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
        { guard: 'silenceLasts', target: 'collecting', actions: ['halveSessionSize', 'restoreInitialRates'] },
        { target: 'collecting', actions: 'halveSessionSize' },
      ],
    },
  },
});
