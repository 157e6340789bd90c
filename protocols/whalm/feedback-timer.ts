import type { Time } from '../../core/time.ts';

/** Section 5: each receiver draws a time from 0 to `period`, and reports only if it is less than `window`. */
export interface FeedbackTimer {
  readonly lambda: number;
  /** 0 makes every timer 0, so that everyone reports. */
  readonly alpha: number;
  readonly period: Time;
  readonly window: Time;
}

/** Equations 11 and 12: the timer under which `reports` of `receivers` report, on average. */
export function tuneTimer(receivers: number, reports: number, period: Time, window: Time): FeedbackTimer {
  const lambda = 1.1 * Math.log(receivers) + 0.8;
  if (reports >= receivers) return { lambda, alpha: 0, period, window };
  const alpha = Math.log(Math.log1p((reports * Math.expm1(lambda)) / receivers) / lambda) / Math.log(window / period);
  return { lambda, alpha, period, window };
}

/** The integral of equation 9: the chance that a timer is at most `time`, which is above 0. */
export function timerDistribution({ lambda, alpha, period }: FeedbackTimer, time: Time): number {
  return Math.expm1(lambda * Math.exp(alpha * Math.log(time / period))) / Math.expm1(lambda);
}

/** The inverse of `timerDistribution`, which turns a uniform draw from [0, 1) into a timer. */
export function timerQuantile({ lambda, alpha, period }: FeedbackTimer, draw: number): Time {
  if (alpha === 0) return 0;
  return period * Math.exp(Math.log(Math.log1p(draw * Math.expm1(lambda)) / lambda) / alpha);
}

export function chanceOfReporting(timer: FeedbackTimer): number {
  return timerDistribution(timer, timer.window);
}
