import { SECOND, type Time, toSeconds } from '../../core/time.ts';
import { BANDWIDTH_REPORT_BYTES } from './messages.ts';

/** Z for 95% confidence, in equation 7. */
const CONFIDENCE_Z = 1.96;
/** The number of reports is random, so the plan leaves a part of the control bandwidth free. */
const PLANNED_SHARE = 0.9;
const REPORT_BITS = 8 * BANDWIDTH_REPORT_BYTES;

/** Equation 7: the reports that give the mean fairness index within `error`, where the indices have that deviation. */
export function sampleSize(receivers: number, deviation: number, error: number): number {
  if (error === 0) return receivers;
  const root = (CONFIDENCE_Z * deviation) / error;
  return (root * root) / (1 + (root * root) / receivers);
}

export function leastControlBandwidth(period: Time): number {
  return Math.ceil(REPORT_BITS / PLANNED_SHARE / toSeconds(period));
}

export interface SamplePlan {
  readonly period: Time;
  /** The reports that the period has room for. */
  readonly reports: number;
}

/** Section 3: the period is the time that the sample takes at the control bandwidth, within its bounds. */
export function planSample(
  wanted: number,
  { controlBandwidth, minPeriod, maxPeriod }: { controlBandwidth: number; minPeriod: Time; maxPeriod: Time },
): SamplePlan {
  const timeForOne = (REPORT_BITS * SECOND) / (PLANNED_SHARE * controlBandwidth);
  const period = Math.min(maxPeriod, Math.max(minPeriod, Math.round(Math.max(1, wanted) * timeForOne)));
  return { period, reports: period / timeForOne };
}
