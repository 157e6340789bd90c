import type { Descriptor } from '../../core/descriptor.ts';
import { withCommas } from '../../core/units.ts';
import { type FullRow, fullRows } from '../../results/descriptors.ts';
import { hasCome, HIGHEST, hostGroups, metricsOf, samplesOf, valuesOf } from '../metrics.ts';
import { groupBy } from '../../core/group-by.ts';
import { type Difference, pairUp, scenarioDifferences } from './scenario-differences.ts';
import type { StoredRun } from './stored-run.ts';

export type Both<Item> = readonly [a: Item, b: Item];

/** The receivers of one host group that both runs have in one session. */
export interface SharedGroup {
  /** Such as `rlm / whalm`, if the runs name it differently. */
  readonly session: string;
  readonly group: string;
  readonly members: Both<readonly FullRow[]>;
}

/** Means over the receivers that have the figure, or the highest of a maximum. */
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
  const [ofA, ofB] = [a, b].map(({ summary }) => groupBy(fullRows(summary), ({ session }) => session));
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

/** Those that tables show, and the mean of each maximum among them. */
export function comparedMetrics(runs: Both<StoredRun>): Descriptor[] {
  const all = metricsOf(runs.map(({ summary }) => summary));
  return all.filter(({ name, shown }) => shown ?? all.some((other) => other.shown && other.name === HIGHEST + name));
}

export const valuesOfGroup = (rows: readonly FullRow[]): Map<string, number[]> =>
  valuesOf(rows.filter(hasCome).map(({ flow, ...row }) => ({ ...row, session: flow && { figures: flow.figures } })));

function figuresOf({ members }: SharedGroup, metrics: readonly Descriptor[]): Record<string, FigureChange> {
  const sides = members.map((rows) => new Map(samplesOf(valuesOfGroup(rows), metrics).map((one) => [one.metric, one])));
  const changes = metrics.flatMap(({ name }): [string, FigureChange][] => {
    const [a, b] = sides.map((side) => side.get(name));
    const [inA, inB] = [a, b].map((sample) => (sample?.counted ? sample.value : null));
    return (a ?? b) ? [[name, { a: inA, b: inB, counted: [a?.counted ?? 0, b?.counted ?? 0] }]] : [];
  });
  return Object.fromEntries(changes);
}

function notesOn(runs: Both<StoredRun>, groups: readonly SharedGroup[], differences: readonly Difference[]): string[] {
  const [a, b] = runs.map(({ summary }) => summary);
  const ofEach = runs.flatMap(({ summary }, side) => {
    const keyOf = ({ session, host, sender }: FullRow): string => [session, host, sender].join('\n');
    const shared = new Set(groups.flatMap(({ members }) => members[side].map(keyOf)));
    const own = summary.receivers
      .filter((row) => !shared.has(keyOf(row)))
      .map(({ host, session }) => `${host} in ${session}`);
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
  const metrics = comparedMetrics(runs);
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
      figures: figuresOf(shared, metrics),
    })),
  };
}
