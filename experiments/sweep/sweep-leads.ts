import type { Descriptor } from '../../core/descriptor.ts';
import { type Estimate, estimate, mean } from './estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import { bySetting } from './study-design.ts';
import type { SessionMeans } from './sweep-means.ts';
import type { Varied } from './sweep.ts';

export interface Rival {
  /** Its case of what is compared. */
  readonly label: string;
  readonly mean: number;
  readonly means: readonly SessionMeans[];
}

/** Who does best on one figure. */
export interface Lead {
  readonly metric: Descriptor;
  /** More than one if they are equal. */
  readonly leaders: readonly Rival[];
  /** Undefined if all are equal. */
  readonly next?: Rival;
  /** The first leader's advantage over the next, seed by seed, so that what a seed does to both cancels. */
  readonly margin?: Estimate;
  /** Whether that margin's interval leaves out 0. */
  readonly isClear: boolean;
  /** In how many of the settings the first leader beats all who do not lead. */
  readonly wins: number;
  readonly settings: number;
  /** Some rivals, runs or receivers lack the figure. */
  readonly isPartial: boolean;
}

/** Sums in another order differ by this much. */
const ROUNDING = 1e-9;
export const areEqual = (a: number, b: number): boolean =>
  Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), Math.abs(b));

/** A level counts rungs of each rival's own ladder, so a higher one is no lead. */
export const canLead = ({ name, better }: Descriptor): boolean => better !== undefined && name !== 'level';

/** One seed in one setting, with each rival's value. */
interface Meeting {
  readonly setting: string;
  readonly seed: number;
  readonly values: readonly number[];
}

/** Only the runs in which every rival has the figure count. Undefined if there are none, or if it has no rival. */
export function leadOn(
  metric: Descriptor,
  means: readonly SessionMeans[],
  vary: readonly Varied[],
  compared: Varied,
): Lead | undefined {
  const having = means.filter(({ metrics }) => metrics.get(metric.name)?.samples);
  const rivals = [...groupBy(having, ({ values }) => values[compared.name])];
  // A drawn network is a sample, as a seed is.
  const fixed = vary.filter(({ isDrawn }) => !isDrawn);
  const settingOf = new Map(
    [...bySetting(having, fixed, compared)].flatMap(([title, own]) => own.map((one) => [one, title])),
  );
  const meetings = [...bySetting(having, vary, compared).values()]
    .filter((own) => own.length === rivals.length)
    .flatMap((own) => {
      const byLabel = new Map(
        own.map((one) => [one.values[compared.name], one.metrics.get(metric.name)?.bySeed ?? []]),
      );
      return own[0].runs.map(({ seed }, step): Meeting => ({
        setting: settingOf.get(own[0]) ?? '',
        seed,
        values: rivals.map(([label]) => byLabel.get(label)?.[step] ?? NaN),
      }));
    })
    .filter(({ values }) => values.every(Number.isFinite));
  if (rivals.length < 2 || meetings.length === 0) return undefined;

  const sign = metric.better === 'lower' ? -1 : 1;
  const meansIn = (some: readonly Meeting[]): number[] =>
    rivals.map((_, at) => mean(some.map(({ values }) => values[at])));
  const overall = meansIn(meetings);
  const ranked = rivals
    .map(([label, own], at) => ({ label, means: own, mean: overall[at], at }))
    .sort((a, b) => sign * (b.mean - a.mean));
  const [best] = ranked;
  const leaders = ranked.filter((rival) => areEqual(rival.mean, best.mean));
  const next = ranked.at(leaders.length);
  const margin =
    next &&
    estimate(
      Array.from(groupBy(meetings, ({ seed }) => seed).values(), (own) =>
        mean(own.map(({ values }) => sign * (values[best.at] - values[next.at]))),
      ),
    );
  const bySettings = Array.from(groupBy(meetings, ({ setting }) => setting).values(), meansIn);
  const isBest = (own: readonly number[]): boolean =>
    ranked
      .slice(leaders.length)
      .every(({ at }) => sign * (own[best.at] - own[at]) > 0 && !areEqual(own[best.at], own[at]));
  return {
    metric,
    leaders,
    next,
    margin,
    isClear: (margin?.low ?? 0) > 0,
    wins: bySettings.filter(isBest).length,
    settings: bySettings.length,
    isPartial: having.length < means.length || having.some(({ metrics }) => metrics.get(metric.name)?.leftOut),
  };
}
