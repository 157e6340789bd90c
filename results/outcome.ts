import { type Descriptor, readerOf } from '../core/descriptor.ts';
import { withCommas } from '../core/units.ts';
import { type FullRow, rowDescriptors } from './descriptors.ts';
import type { Summary } from './summary.ts';

// The terminal's table, the report's table and its headline all take their figures from here, so that they agree.

/** A receiver's row of the summary, and how it ended. */
export interface Standing {
  readonly summary: FullRow;
  /** The level held longest in the last tenth of a finished run; otherwise the latest. */
  readonly endLevel?: number;
  /** Of one that churns or zaps, and was never in this session. Tables leave it out. */
  readonly neverCame?: true;
  /** Of one that was there for too short a time to be judged. Tables leave it out too. */
  readonly passedBy?: true;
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

/** A figure that a run's tables show, after the throughput and the loss. */
export interface OutcomeColumn {
  readonly heading: string;
  readonly descriptor: Descriptor;
  of(members: readonly Standing[]): GroupFigure;
}

/** Throughputs within this share of each other count as the same. */
const ALIKE = 0.01;

export interface Outcome<Member extends Standing = Standing> {
  readonly members: readonly Member[];
  /** A member with about the median throughput. Its path's capacity stands for the group's, so that the two belong together. */
  readonly middle: Member;
  readonly throughput: GroupFigure;
  readonly loss: GroupFigure;
  /** A median would hide a minority's outage. */
  readonly highestLoss: GroupFigure;
  readonly level: GroupFigure;
  readonly bestLevel: GroupFigure;
}

/** By nearest rank, so that the median of levels is a level. */
export function percentile<Item>(sorted: ArrayLike<Item>, share: number): Item | undefined {
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}

type Statistic = (sorted: readonly number[]) => number | undefined;
const median: Statistic = (sorted) => percentile(sorted, 0.5);
const highest: Statistic = (sorted) => sorted.at(-1);
const total: Statistic = (sorted) => (sorted.length > 0 ? sorted.reduce((sum, value) => sum + value) : undefined);

function figureOf(members: readonly Standing[], valueOf: ValueOf, pick = median): GroupFigure {
  const all = members.map(valueOf);
  const sorted = all.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const applies = all.some((value) => value !== undefined);
  return { value: pick(sorted) ?? null, counted: sorted.length, applies };
}

/**
 * Those that apply to any of the members. A group shows the highest of a maximum, the total of a count, and otherwise the
 * median. Protocols share the column of a heading, and a count that is 0 for all gets none.
 */
export function outcomeColumns(summary: Summary, members: readonly Standing[]): OutcomeColumn[] {
  const shown = rowDescriptors([summary]).filter(
    ({ name, shown }) => shown === 'everywhere' && name !== 'throughput' && name !== 'lossRate',
  );
  const keyOf = ({ heading, label, unit }: Descriptor): string => `${heading ?? label} ${unit}`;
  return [...new Set(shown.map(keyOf))].flatMap((key) => {
    const alike = shown.filter((one) => keyOf(one) === key);
    const [descriptor] = alike;
    const readers = alike.map(({ name }) => readerOf(name));
    const valueOf: ValueOf = (member) => readers.map((read) => read(member.summary)).find((one) => one !== undefined);
    const isCount = descriptor.kind === 'count';
    if (!members.some((member) => (isCount ? valueOf(member) : valueOf(member) !== undefined))) return [];
    const pick = descriptor.combine === 'max' ? highest : isCount ? total : median;
    const of: OutcomeColumn['of'] = (group) => figureOf(group, valueOf, pick);
    return { heading: descriptor.heading ?? descriptor.label, descriptor, of };
  });
}

export function outcomeOf<Member extends Standing>(members: readonly Member[]): Outcome<Member> {
  const throughput = figureOf(members, ({ summary }) => summary.throughput);
  const rate = throughput.value ?? NaN;
  // One stream gives the same rate on very different lines, and chance would pick among those.
  const alike = members
    .filter(({ summary }) => Math.abs((summary.throughput ?? NaN) - rate) <= ALIKE * rate)
    .sort((a, b) => a.summary.pathCapacity - b.summary.pathCapacity);
  return {
    members,
    middle: percentile(alike, 0.5) ?? members[0],
    throughput,
    loss: figureOf(members, ({ summary }) => summary.lossRate),
    highestLoss: figureOf(members, ({ summary }) => summary.lossRate, highest),
    level: figureOf(members, ({ endLevel }) => endLevel),
    bestLevel: figureOf(members, ({ summary }) => summary.bestLevel),
  };
}

/** Such as `3 of 5`, for a group's figure that leaves members out. */
export function coverageOf({ counted }: GroupFigure, { members }: Outcome): string | undefined {
  return counted === 0 || counted === members.length
    ? undefined
    : [counted, members.length].map(withCommas).join(' of ');
}

/** With two decimals, so that a column lines up. A little loss never reads as none, nor nearly all as all. */
export function lossText(fraction: number): string {
  if (fraction > 0 && fraction < 1e-4) return '<0.01%';
  return fraction > 0.9999 && fraction < 1 ? '>99.99%' : `${(100 * fraction).toFixed(2)}%`;
}
