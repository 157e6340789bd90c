import type { ReceiverSummary } from './summary.ts';

// The terminal's table, the report's table and its headline all take their figures from here, so that they agree.

/** A receiver's row of the summary, and what it is judged by. */
export interface Standing {
  readonly summary: ReceiverSummary;
  /** The mean of its path's capacity, over the time in which its throughput was measured. */
  readonly capacity: number;
  /** The level held longest in the last tenth of a finished run; otherwise the latest. */
  readonly endLevel?: number;
  /** Of one that churns or zaps, and was never in this session. Tables leave it out. */
  readonly neverCame?: true;
}

/** A figure of one receiver, or of a group. */
export interface GroupFigure {
  /** Null if no member has it. */
  readonly value: number | null;
  /** The members that have it. The others are left out. */
  readonly counted: number;
  /** False if no member could have it, as with a level under a protocol that has none. */
  readonly applies: boolean;
}

type ValueOf = (member: Standing) => number | null | undefined;

/** A player's. */
const ownFigure =
  (name: string): ValueOf =>
  ({ summary }) => {
    const figure = summary.figures?.[name];
    return typeof figure === 'number' || figure === null ? figure : undefined;
  };

const MEDIANS = {
  loss: ({ summary }) => summary.lossRate,
  residualLoss: ({ summary }) => summary.residualLoss,
  delay: ({ summary }) => summary.meanDelay,
  level: ({ endLevel }) => endLevel,
  bestLevel: ({ summary }) => summary.bestLevel,
  convergenceTime: ({ summary }) => summary.convergenceTime,
  psnr: ({ summary }) => summary.psnr,
  startupDelay: (member) =>
    member.summary.video ? member.summary.video.startupDelay : ownFigure('startupDelay')(member),
  bitrate: ownFigure('meanBitrate'),
  stalled: ownFigure('stallSeconds'),
} satisfies Record<string, ValueOf>;

/** Throughputs within this share of each other count as the same. */
const ALIKE = 0.01;

/** A median would hide a minority's outage. */
const HIGHEST = {
  highestLoss: MEDIANS.loss,
  longestGap: ({ summary }) => summary.longestGap,
} satisfies Record<string, ValueOf>;

export type FigureName = 'throughput' | keyof typeof MEDIANS | keyof typeof HIGHEST;

export interface Outcome<Member extends Standing = Standing> extends Readonly<Record<FigureName, GroupFigure>> {
  readonly members: readonly Member[];
  /** A member with about the median throughput. Its path's capacity stands for the group's, so that the two belong together. */
  readonly middle: Member;
}

/** By nearest rank, so that the median of levels is a level. */
export function percentile<Item>(sorted: ArrayLike<Item>, share: number): Item | undefined {
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}

function figureOf(members: readonly Standing[], valueOf: ValueOf, share: number): GroupFigure {
  const all = members.map(valueOf);
  const sorted = all.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const applies = all.some((value) => value !== undefined);
  return { value: percentile(sorted, share) ?? null, counted: sorted.length, applies };
}

export function outcomeOf<Member extends Standing>(members: readonly Member[]): Outcome<Member> {
  const figures: Partial<Record<FigureName, GroupFigure>> = {};
  for (const [name, valueOf] of Object.entries(MEDIANS)) figures[name as FigureName] = figureOf(members, valueOf, 0.5);
  for (const [name, valueOf] of Object.entries(HIGHEST)) figures[name as FigureName] = figureOf(members, valueOf, 1);
  const measured = members
    .filter(({ summary }) => summary.throughput !== null)
    .sort((a, b) => Number(a.summary.throughput) - Number(b.summary.throughput) || a.capacity - b.capacity);
  const median = (percentile(measured, 0.5) ?? members[0]).summary.throughput;
  // One stream gives the same rate on very different lines, and chance would pick among those.
  const alike = measured
    .filter(({ summary }) => Math.abs(Number(summary.throughput) - Number(median)) <= ALIKE * Number(median))
    .sort((a, b) => a.capacity - b.capacity);
  const middle = percentile(alike, 0.5) ?? members[0];
  figures.throughput = { value: median, counted: measured.length, applies: true };
  return Object.assign(figures as Record<FigureName, GroupFigure>, { members, middle });
}

/** Such as `3 of 5`, for a group's figure that leaves members out. */
export function coverageOf(outcome: Outcome, name: FigureName): string | undefined {
  const counts = [outcome[name].counted, outcome.members.length];
  return counts[0] === 0 || counts[0] === counts[1]
    ? undefined
    : counts.map((count) => count.toLocaleString('en')).join(' of ');
}

/** With two decimals, so that a column lines up. A little loss never reads as none, nor nearly all as all. */
export function lossText(fraction: number): string {
  if (fraction > 0 && fraction < 1e-4) return '<0.01%';
  return fraction > 0.9999 && fraction < 1 ? '>99.99%' : `${(100 * fraction).toFixed(2)}%`;
}
