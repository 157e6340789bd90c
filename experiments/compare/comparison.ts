import { withCommas } from '../../core/units.ts';
import type { ReceiverSummary } from '../../results/summary.ts';
import { hostGroups, METRICS } from '../metrics.ts';
import { mean } from '../sweep/estimate.ts';
import { flattened } from '../sweep/flattened.ts';
import { groupBy } from '../sweep/group-by.ts';
import { type Difference, pairUp, scenarioDifferences } from './scenario-differences.ts';
import type { StoredRun } from './stored-run.ts';

export type Both<Item> = readonly [a: Item, b: Item];

/** The receivers of one host group that both runs have in one session. */
export interface SharedGroup {
  /** Such as `rlm / whalm`, if the runs name it differently. */
  readonly session: string;
  readonly group: string;
  readonly members: Both<readonly ReceiverSummary[]>;
}

/** Means over the receivers that have the figure. */
export interface FigureChange {
  readonly a: number | null;
  readonly b: number | null;
  readonly counted: Both<number>;
}

/** What `--json` prints, and comparison.json holds. */
export interface Comparison {
  readonly version: 1;
  readonly runs: Both<{ folder: string; name: string; seed: number; digest: string; complete: boolean }>;
  readonly differences: readonly Difference[];
  readonly notes: readonly string[];
  readonly groups: readonly {
    readonly session: string;
    readonly group: string;
    readonly receivers: number;
    readonly figures: Readonly<Record<string, FigureChange>>;
  }[];
}

const MOST_NAMED = 3;

export function sharedGroups([a, b]: Both<StoredRun>): SharedGroup[] {
  const groupOf = hostGroups(a.scenario);
  const [ofA, ofB] = [a, b].map(({ summary }) => groupBy(summary.receivers, ({ session }) => session));
  // A session without a name takes its protocol's, so two names can mean one session.
  return pairUp(a.summary.sessions, b.summary.sessions, ({ name }) => name).flatMap(([one, other]) => {
    if (one === undefined || other === undefined) return [];
    const session = one.name === other.name ? one.name : `${one.name} / ${other.name}`;
    const twins = groupBy(ofB.get(other.name) ?? [], ({ host }) => host);
    const pairs = (ofA.get(one.name) ?? []).flatMap((row) => {
      const twin = twins.get(row.host)?.shift();
      return twin ? [[row, twin]] : [];
    });
    return Array.from(
      groupBy(pairs, ([{ host }]) => groupOf(host)),
      ([group, members]): SharedGroup => ({
        session,
        group,
        members: [members.map(([row]) => row), members.map(([, twin]) => twin)],
      }),
    );
  });
}

export function valuesOf(rows: readonly ReceiverSummary[]): Map<string, number[]> {
  const cells = rows.flatMap((row) => flattened(row)).filter(([name]) => Object.hasOwn(METRICS, name));
  return new Map(
    Array.from(
      groupBy(cells, ([name]) => name),
      ([name, found]) => [name, found.map(([, value]) => value).filter((value) => typeof value === 'number')],
    ),
  );
}

function figuresOf({ members }: SharedGroup): Record<string, FigureChange> {
  const sides = members.map(valuesOf);
  const changes = Object.keys(METRICS).flatMap((name): [string, FigureChange][] => {
    const [a, b] = sides.map((side) => side.get(name) ?? []);
    const [inA, inB] = [a, b].map((values) => (values.length > 0 ? mean(values) : null));
    return sides.some((side) => side.has(name)) ? [[name, { a: inA, b: inB, counted: [a.length, b.length] }]] : [];
  });
  return Object.fromEntries(changes);
}

function notesOn(runs: Both<StoredRun>, groups: readonly SharedGroup[], differences: readonly Difference[]): string[] {
  const [a, b] = runs.map(({ summary }) => summary);
  const ofEach = runs.flatMap(({ summary }, side) => {
    const shared = new Set(groups.flatMap(({ members }) => members[side]));
    const own = summary.receivers.filter((row) => !shared.has(row)).map(({ host, session }) => `${host} in ${session}`);
    const more = own.length > MOST_NAMED ? ` and ${withCommas(own.length - MOST_NAMED)} more` : '';
    return [
      own.length > 0 &&
        `Only ${'AB'[side]} has ${own.slice(0, MOST_NAMED).join(', ')}${more}; the figures are of the receivers that both have in common.`,
      !summary.complete && `${'AB'[side]} was cut short at ${summary.duration} s.`,
      !summary.repeatable && `${'AB'[side]} cannot be repeated, so some of the change is chance.`,
    ];
  });
  const [older, newer] = [a, b].map(({ run }) => run.versions.layercast);
  return [
    ...ofEach,
    groups.length === 0 && 'The runs have no receiver in common.',
    older !== newer &&
      `A is from Layercast ${older} and B from ${newer}, so a corrected result may be part of the change.`,
    a.digest === b.digest && 'The digests are the same: every packet arrived alike.',
    a.digest !== b.digest &&
      differences.length === 0 &&
      'The scenarios are the same, but the digests are not: a plug-in, a real program or a corrected result differs.',
  ].filter((note) => note !== false);
}

export function compareRuns(runs: Both<StoredRun>, groups: readonly SharedGroup[]): Comparison {
  const differences = scenarioDifferences(...runs);
  const [a, b] = runs.map(({ folder, summary: { name, seed, digest, complete } }) => ({
    folder,
    name,
    seed,
    digest,
    complete,
  }));
  return {
    version: 1,
    runs: [a, b],
    differences,
    notes: notesOn(runs, groups, differences),
    groups: groups.map((shared) => ({
      session: shared.session,
      group: shared.group,
      receivers: shared.members[0].length,
      figures: figuresOf(shared),
    })),
  };
}
