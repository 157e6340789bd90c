import { toSeconds } from '../../core/time.ts';
import type { RlmParams } from './params.ts';

// Section 3.5 of the paper. Times are in seconds, as the inspector shows them.

/** The mean of each level's join timer, from level 1. A level's timer governs joining it. */
export type JoinTimers = readonly number[];

export interface DetectionEstimate {
  readonly detectionTime: number;
  readonly deviation: number;
}

const CUT_OFF_IN_MEANS = 4;
/** Keeps a detection timer from spinning after many failures that showed at once. */
const SHORTEST_WINDOW = 0.01;

/** Half the mean, plus an exponential time of that mean which is cut off at four. `uniform` is from 0 to 1. */
export function joinDelay(mean: number, uniform: number): number {
  return mean * (0.5 - Math.log1p(uniform * Math.expm1(-CUT_OFF_IN_MEANS)));
}

/** No higher level is tried more eagerly than one that failed. The ceiling grows with the session. */
export function backedOff(timers: JoinTimers, level: number, sessionSize: number, params: RlmParams): JoinTimers {
  const raised = Math.min(params.backoff * timers[level - 1], toSeconds(params.maxJoinTimer) * sessionSize);
  return timers.map((mean, index) =>
    index < level - 1 ? mean : index === level - 1 ? raised : Math.max(mean, raised),
  );
}

export function relaxed(timers: JoinTimers, level: number, params: RlmParams): JoinTimers {
  return timers.with(level - 1, Math.max(params.relaxation * timers[level - 1], toSeconds(params.minJoinTimer)));
}

/** After an experiment that failed `latency` after it began. */
export function updatedEstimate(
  { detectionTime, deviation }: DetectionEstimate,
  latency: number,
  params: RlmParams,
): DetectionEstimate {
  return {
    deviation: (1 - params.deviationGain) * deviation + params.deviationGain * Math.abs(latency - detectionTime),
    detectionTime: (1 - params.detectionGain) * detectionTime + params.detectionGain * latency,
  };
}

/** How long an experiment is in progress, and how long each detection timer runs. */
export function detectionWindow({ detectionTime, deviation }: DetectionEstimate, params: RlmParams): number {
  return Math.max(SHORTEST_WINDOW, params.detectionWeight * detectionTime + params.deviationWeight * deviation);
}
