import { max } from 'd3-array';
import { type Outcome, outcomeOf } from '../../../results/outcome.ts';
import { flowsSharing } from '../model/path-capacity.ts';
import type { Receiver, Run } from '../model/run.ts';

/** What one receiver got, or a group. */
export interface OutcomeRow extends Outcome<Receiver> {
  readonly label: string;
  readonly capacity: number;
  /** The flows that share that capacity. */
  readonly flows: number;
  /** How many members ended at the best level for their path. */
  readonly atBest: number;
}

/** How far past the highest throughput the axis goes to show a path's capacity. */
const CAPACITY_REACH = 4;

/** Undefined without levels, and on a path that carries none. */
export function levelsFromBest({ endLevel, summary: { bestLevel } }: Receiver): number | undefined {
  return endLevel !== undefined && bestLevel ? Math.abs(endLevel - bestLevel) : undefined;
}

export function outcomeRow(run: Run, label: string, members: readonly Receiver[]): OutcomeRow {
  const outcome = outcomeOf(members);
  return Object.assign(outcome, {
    label,
    capacity: outcome.middle.summary.pathCapacity,
    flows: flowsSharing(run, outcome.middle),
    atBest: members.filter((member) => levelsFromBest(member) === 0).length,
  });
}

/** The rate at the right end of every bar. One very wide path must not squeeze the others to nothing. */
export function barScaleEnd(rows: readonly OutcomeRow[]): number {
  const highest = max(rows, ({ throughput }) => throughput.value) ?? 0;
  const widest = max(rows, ({ capacity }) => capacity) ?? 1;
  return highest === 0 ? widest || 1 : Math.max(highest, Math.min(widest, CAPACITY_REACH * highest));
}
