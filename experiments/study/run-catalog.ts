import { relative, resolve, sep } from 'node:path';
import type { Case, Runs, Sample } from '../../web/study/study.ts';
import type { PlannedRun } from '../sweep/sweep-plan.ts';
import type { SweepState } from '../sweep/sweep-state.ts';
import { caseTitle } from '../sweep/varied-title.ts';
import { describeNetwork } from './describe-network.ts';

/** A page lists about this many runs at most, and at least the first seeds of each case. */
const MOST_RUNS = 20_000;
const LEAST_SEEDS = 10;

/** One figure in the runs of one combination, seed by seed. NaN where a run lacks it. */
export interface Found {
  readonly first: PlannedRun;
  readonly values: ArrayLike<number>;
  /** The places of the runs that miss a demand. */
  readonly missed?: readonly number[];
}

/** A list in which each item stands once. */
class Distinct<Item> {
  readonly items: Item[] = [];
  private readonly places = new Map<string, number>();

  placeOf(item: Item): number {
    const key = JSON.stringify(item);
    if (!this.places.has(key)) this.places.set(key, this.items.push(item) - 1);
    return this.places.get(key) as number;
  }
}

/** A path from a folder, as a page would link to it. */
export const pathFrom = (folder: string, path: string): string => relative(resolve(folder), path).split(sep).join('/');

/** Collects the runs behind the points and cells of one page. */
export class RunCatalog {
  private readonly samples: Sample[] = [];
  private readonly cases: Case[] = [];
  private readonly places = new Map<PlannedRun, number>();
  private readonly owners = new Map<PlannedRun['combination'], SweepState>();
  private readonly measures = new Distinct<Runs['measures'][number]>();
  private readonly networkRows = new Distinct<Runs['networkRows'][number]>();
  private readonly mostSeeds: number;

  /** `folder` is the page's. */
  constructor(
    private readonly folder: string,
    private readonly sweeps: readonly SweepState[],
  ) {
    for (const state of sweeps) for (const one of state.plan.combinations) this.owners.set(one, state);
    this.mostSeeds = Math.max(LEAST_SEEDS, Math.floor(MOST_RUNS / this.owners.size));
  }

  /** Gives what a point or a cell takes as its `sample`. */
  add({ label, unit }: Runs['measures'][number], found: readonly Found[], title?: string): number {
    const parts = found.map(({ first, values, missed }): Sample['parts'][number] => {
      const listed = Array.from({ length: Math.min(values.length, this.mostSeeds) }, (_, step) => values[step]);
      return missed ? [this.caseOf(first), listed, missed] : [this.caseOf(first), listed];
    });
    return this.samples.push({ measure: this.measures.placeOf({ label, unit }), title, parts }) - 1;
  }

  get runs(): Runs {
    const { samples, cases, sweeps, mostSeeds } = this;
    return {
      samples,
      cases,
      measures: this.measures.items,
      networkRows: this.networkRows.items,
      plugins: (sweeps[0]?.plan.plugins.files ?? []).map((file) => pathFrom(this.folder, file)),
      mostSeeds: sweeps.some(({ plan }) => plan.sweep.seeds > mostSeeds) ? mostSeeds : undefined,
    };
  }

  private caseOf(first: PlannedRun): number {
    const known = this.places.get(first);
    if (known !== undefined) return known;
    const { combination, number, seed } = first;
    const { plan, folder, pending, failures } = this.owners.get(combination) as SweepState;
    const missing = plan.runs
      .slice(number - 1, number - 1 + Math.min(plan.sweep.seeds, this.mostSeeds))
      .map((run, step) => [step, pending.has(run) ? 'not run yet' : failures.has(run) && 'failed'] as const)
      .filter((entry): entry is [number, 'failed'] => entry[1] !== false);
    this.places.set(first, this.cases.length);
    this.cases.push({
      title: caseTitle(plan.sweep.vary, combination.values),
      folder: pathFrom(this.folder, folder.path),
      firstRun: number,
      firstSeed: seed,
      network: describeNetwork(combination.bundle.resolved).map((row) => this.networkRows.placeOf(row)),
      missing: missing.length > 0 ? Object.fromEntries(missing) : undefined,
    });
    return this.cases.length - 1;
  }
}
