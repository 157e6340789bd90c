import type { SimulcastParams } from './params.ts';

// Section 3: from a client's reports to its state.

export type Load = 'congested' | 'loaded' | 'unloaded';

/** From one report: a fraction, and seconds. */
export interface Reception {
  readonly loss: number;
  readonly jitter: number;
}

export interface Analysis {
  readonly loss: number;
  /** Null before the first report. */
  readonly jitter: number | null;
  /** The unprocessed states, newest first. */
  readonly history: readonly Load[];
}

export const NO_REPORTS: Analysis = { loss: 0, jitter: null, history: [] };

/** The paper's 1, 1/2, 1/3, 1/4 and 1/5, times 60 so that a sum of zero is exact. */
const WEIGHTS = [60, 30, 20, 15, 12];
const STATE_VARIABLE: Readonly<Record<Load, number>> = { congested: -1, loaded: 0, unloaded: 1 };
/** Seconds. On an idle path the jitter is nearly 0, and a single queued packet would multiply it. */
const LEAST_JITTER = 0.001;

export function analyse(params: SimulcastParams, before: Analysis, report: Reception): Analysis {
  const oldJitter = before.jitter ?? report.jitter;
  const loss = params.lossMemory * before.loss + (1 - params.lossMemory) * report.loss;
  const jitter = params.jitterMemory * oldJitter + (1 - params.jitterMemory) * report.jitter;
  const jitterLeapt = jitter > params.jitterGrowth * Math.max(oldJitter, LEAST_JITTER);
  const state = jitterLeapt ? 'congested' : stateOfLoss(params, loss);
  return { loss, jitter, history: [state, ...before.history].slice(0, WEIGHTS.length) };
}

function stateOfLoss({ congestedLoss, unloadedLoss }: SimulcastParams, loss: number): Load {
  if (loss >= congestedLoss) return 'congested';
  return loss > unloadedLoss ? 'loaded' : 'unloaded';
}

/** The paper's f. */
export function weighHistory(history: readonly Load[]): number {
  return history.reduce((sum, state, age) => sum + WEIGHTS[age] * STATE_VARIABLE[state], 0);
}

export function processedState(history: readonly Load[]): Load {
  const sum = weighHistory(history);
  if (sum === 0) return 'loaded';
  return sum < 0 ? 'congested' : 'unloaded';
}
