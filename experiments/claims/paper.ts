import type { Figure } from '../../web/sweep/figure.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';

/** Something that a paper says, and how to test it. */
export interface Claim {
  /** One sentence, in our words. */
  readonly says: string;
  /** The paper's value, or its wording where it gives no number, such as `10 to 20%` or `"about equal"`. */
  readonly paper: string;
  /** What `measure` gives, in a few words. */
  readonly measured: string;
  /** `bps`, `s` and `fraction` are scaled for reading; anything else is shown as it is. */
  readonly unit?: string;
  /** Called for each seed, with that seed's runs. The mean over the seeds is judged. */
  measure(runs: readonly SweepRun[]): number;
  /** What agrees with the paper. It is set from the paper, never from our result. */
  readonly accept: { readonly min?: number; readonly max?: number };
  /** As far as it is known. It is shown only if the claim is not reproduced. */
  readonly whyNot?: string;
}

export interface Experiment {
  /** Names its folder of results and, unless it is a `calculation`, its sweep file in scenarios/sweeps/. */
  readonly name: string;
  readonly title: string;
  /** Its place in the paper, such as `Fig. 9`. */
  readonly source: string;
  /** What the paper leaves open about the network, and we had to infer. */
  readonly inferred?: string;
  /** It needs no run: `measure` and `figures` are called once, with no runs. */
  readonly calculation?: boolean;
  /** What is missing on this machine for it to run, and how to get it. */
  missing?(): string | undefined;
  figures(runs: readonly SweepRun[]): readonly Figure[];
  readonly claims: readonly Claim[];
}

export interface Paper {
  /** As `layercast reproduce` takes it. */
  readonly name: string;
  readonly title: string;
  /** Authors, title, venue and year. */
  readonly citation: string;
  readonly experiments: readonly Experiment[];
}
