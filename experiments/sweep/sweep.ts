import type { Problem } from '../../core/errors.ts';

/** Where something was asked for: a flag, or a place in a sweep file. */
export type Place = Omit<Problem, 'message'>;

export interface Change {
  /** As `--set` takes it. */
  readonly text: string;
  readonly place: Place;
}

/** One of the values that something takes. */
export interface Case {
  readonly label: string;
  readonly changes: readonly Change[];
}

export interface Varied {
  readonly name: string;
  readonly cases: readonly Case[];
  readonly place: Place;
  /** Each case was drawn from a seed, and sets it. */
  readonly isDrawn?: boolean;
}

/** A scenario that is written within a sweep file. */
interface InlineScenario {
  readonly data: object;
  readonly folder: string;
  /** Gives a mistake in the data its line. */
  locate(problem: Problem): Problem;
}

/** What to run, from a sweep file or from flags. */
export interface Sweep {
  readonly name: string;
  /** Of its page, if not its name. */
  readonly title?: string;
  readonly description?: string;
  /** A path, or the scenario itself. */
  readonly scenario: string | InlineScenario;
  /** The sessions that `protocol` stands for. Without it, the first. */
  readonly compared?: readonly string[];
  /** The links whose load its tables show. */
  readonly shownLinks: readonly { readonly name: string; readonly place: Place }[];
  readonly set: readonly Change[];
  readonly vary: readonly Varied[];
  /** How many, counted on from the scenario's own seed. */
  readonly seeds: number;
  /** Whether each run's time series are kept. */
  readonly series: boolean;
  /** The smaller version, if the file has one. */
  readonly quick?: Amendment;
  /** Only of that smaller version: what made it so. */
  readonly cuts?: Amendment;
}

/** What flags, or a file's `quick` section, may change. */
export type Amendment = Partial<Pick<Sweep, 'set' | 'vary' | 'seeds' | 'series'>>;

export const DEFAULT_SEEDS = 1;

/** Far above real use, to turn a slip into a quick refusal. */
export const SWEEP_LIMITS = { combinations: 10_000, runs: 1_000_000 } as const;

export function changeOf(path: string, value: string, place: Place): Change {
  return { text: `${path}=${value}`, place };
}

/** Something varied again takes the place of its namesake. */
export function amended(sweep: Sweep, { set = [], vary = [], seeds, series }: Amendment): Sweep {
  const byName = new Map([...sweep.vary, ...vary].map((varied) => [varied.name, varied]));
  return {
    ...sweep,
    set: [...sweep.set, ...set],
    vary: [...byName.values()],
    seeds: seeds ?? sweep.seeds,
    series: series ?? sweep.series,
  };
}

/** What `--quick` runs. */
export function quickVersion(sweep: Sweep): Sweep {
  return sweep.quick ? { ...amended(sweep, sweep.quick), cuts: sweep.quick } : sweep;
}
