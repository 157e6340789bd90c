import { max } from 'd3-array';
import { endLevel } from '../model/levels.ts';
import { flowsSharing, meanPathCapacity } from '../model/path-capacity.ts';
import type { Receiver, Run } from '../model/run.ts';
import { median } from '../model/spread.ts';

/** What one receiver got, or the medians of a group. */
export interface OutcomeRow {
  readonly label: string;
  readonly members: readonly Receiver[];
  readonly throughput: number;
  readonly capacity: number;
  /** The flows that share that capacity. */
  readonly flows: number;
  readonly loss: number;
  readonly delay: number;
  /** NaN where the protocol has no such thing. */
  readonly level: number;
  readonly bestLevel: number;
  readonly convergenceTime: number;
  readonly residualLoss: number;
  readonly psnr: number;
  /** How many members ended at the best level for their path. */
  readonly atBest: number;
}

/** How far past the highest throughput the axis goes to show a path's capacity. */
const CAPACITY_REACH = 4;

export function outcomeRow(run: Run, label: string, members: readonly Receiver[]): OutcomeRow {
  const typical = (valueOf: (receiver: Receiver) => number | null | undefined): number =>
    members.length === 1 ? (valueOf(members[0]) ?? NaN) : median(members.map(valueOf));
  const isAtBest = (receiver: Receiver): boolean =>
    receiver.summary.bestLevel !== undefined && endLevel(run, receiver) === Math.max(1, receiver.summary.bestLevel);
  return {
    label,
    members,
    throughput: typical(({ summary }) => summary.throughput),
    capacity: typical((receiver) => meanPathCapacity(run, receiver)),
    flows: typical((receiver) => flowsSharing(run, receiver)),
    loss: typical(({ summary }) => summary.lossRate),
    delay: typical(({ summary }) => summary.meanDelay),
    level: typical((receiver) => endLevel(run, receiver)),
    bestLevel: typical(({ summary }) => summary.bestLevel),
    convergenceTime: typical(({ summary }) => summary.convergenceTime),
    residualLoss: typical(({ summary }) => summary.residualLoss),
    psnr: typical(({ summary }) => summary.psnr),
    atBest: members.filter(isAtBest).length,
  };
}

/** The rate at the right end of every bar. One very wide path must not squeeze the others to nothing. */
export function barScaleEnd(rows: readonly OutcomeRow[]): number {
  const highest = max(rows, ({ throughput }) => throughput) ?? 0;
  const widest = max(rows, ({ capacity }) => capacity) ?? 1;
  return highest === 0 ? widest || 1 : Math.max(highest, Math.min(widest, CAPACITY_REACH * highest));
}
