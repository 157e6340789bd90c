import type { Random } from '../../core/random.ts';

/** One row of the scoreboard. */
export interface Measure {
  readonly name: string;
  /** Several measures can make one demand. */
  readonly demand: string;
  /** What the figure is. */
  readonly says: string;
  readonly unit: 'fraction' | 'bps' | '';
  readonly min?: number;
  readonly max?: number;
  /** Sending next to nothing would meet it, so it counts only where the viewers were served. */
  readonly needsService?: true;
}

/** The least share of their paths that viewers must get, as a mean, to count as served. */
export const LEAST_SERVICE = 0.2;

/** An item of `expect` without its bounds, which are the measure's times `per`. */
export interface Probe {
  readonly expect: object;
  readonly per?: number;
}

export interface DrawnNetwork {
  /** A scenario's keys. The sessions that are compared lack their protocol. */
  readonly scenario: Readonly<Record<string, unknown>> & { readonly sessions: readonly object[] };
  /** One for each of the trial's measures. */
  readonly probes: readonly Probe[];
}

export interface Trial {
  /** Of its folder. */
  readonly name: string;
  readonly setting: string;
  readonly measures: readonly Measure[];
  draw(random: Random): DrawnNetwork;
}

/** The same on the board and on the trial's own page. */
export function trialTitle({ name, measures }: Trial): string {
  const [first, ...others] = new Set(measures.map(({ demand }) => demand));
  return `${[first, ...others.map((demand) => demand[0].toLowerCase() + demand.slice(1))].join(', ')} (${name})`;
}
