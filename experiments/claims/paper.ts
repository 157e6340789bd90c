import type { Figure, Point } from '../../web/chart/figure.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';

/** A number for each network, receiver or window that a claim covers, by its name. NaN where there is none. */
export type Cases = Readonly<Record<string, number>>;

/** A bound that a tie must not meet, as in "better than", is `above` or `below`. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

/** A point of a figure that knows the runs behind it. */
export interface MeasuredPoint extends Point {
  readonly runs?: readonly { readonly sweep: string; readonly number: number; readonly value: number }[];
}

/** A measurement that shows why a claim falls short. */
export interface Evidence {
  /** What `measure` gives, in a few words. */
  readonly measured: string;
  readonly unit?: string;
  /** A file in scenarios/sweeps/ whose runs it takes, in place of those that the claim was judged on. */
  readonly sweep?: string;
  /** Called for each seed, with that seed's runs. */
  measure(runs: readonly SweepRun[]): number | Cases;
}

/** One statement of a paper, and how to test it. */
export interface Claim {
  /** One sentence, in our words. */
  readonly says: string;
  /** The paper's value, or its wording where it gives no number, such as `10 to 20%` or `"about equal"`. */
  readonly paper: string;
  /** What `measure` gives, in a few words. */
  readonly measured: string;
  /** `bps`, `s` and `fraction` are scaled for reading; anything else is shown as it is. */
  readonly unit?: string;
  /** Called for each seed, with that seed's runs. Each case is judged by itself, and the worst decides. */
  measure(runs: readonly SweepRun[]): number | Cases;
  /** What agrees with the paper. It is set from the paper, never from our result. */
  readonly accept: Range;
  /** It says "never" or "every", or names an exact outcome, so one seed outside the range refutes it. */
  readonly everySeed?: boolean;
  /** The paper shows it in a single run, so it is enough that such a run is common among ours. */
  readonly oneRun?: boolean;
  /** The cause. It is shown, with its evidence, unless the claim is reproduced without a fitted value. */
  readonly whyNot?: string;
  readonly evidence?: readonly Evidence[];
}

export interface Experiment {
  readonly name: string;
  readonly title: string;
  /** Its place in the paper, such as `Fig. 9`. */
  readonly source: string;
  /** The paper reports no such experiment, so its rows are checks of our own and are counted apart. */
  readonly isOurOwn?: boolean;
  /** What the paper leaves open about the network, and we had to infer. */
  readonly inferred?: readonly string[];
  /**
   * Its files in scenarios/sweeps/, if not just the one of its own name. A run's `values.sweep` says which it is from.
   * With none it is a calculation: `measure` and `figures` are called once, with no runs.
   */
  readonly sweeps?: readonly string[];
  /** What is missing on this machine for it to run, and how to get it. */
  missing?(): string | undefined;
  figures?(runs: readonly SweepRun[]): readonly Figure[];
  readonly claims: readonly Claim[];
}

/** Those that its claims are judged on. */
export const judgedSweepsOf = ({ name, sweeps = [name] }: Experiment): readonly string[] => sweeps;

/** With those that only show a cause. */
export function sweepsOf(experiment: Experiment): readonly string[] {
  const evidence = experiment.claims.flatMap((claim) => claim.evidence ?? []);
  return [...new Set([...judgedSweepsOf(experiment), ...evidence.flatMap(({ sweep }) => sweep ?? [])])];
}

/** A sweep of a paper with fitted values varies this, with the cases `unfitted` and `fitted`. */
export const SETTING = 'setting';

export interface Paper {
  /** As `layercast reproduce` takes it. */
  readonly name: string;
  readonly title: string;
  /** Authors, title, venue and year. */
  readonly citation: string;
  /** What the paper leaves open and we fitted, as a sentence. Every experiment of the paper runs with and without it. */
  readonly fitted?: string;
  readonly experiments: readonly Experiment[];
}
