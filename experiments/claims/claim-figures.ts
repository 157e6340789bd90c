import type { Figure, Line } from '../../web/chart/figure.ts';
import { quantityText } from '../../web/quantity-text.ts';
import { type Found, RunCatalog } from '../study/run-catalog.ts';
import { estimate, mean } from '../sweep/estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import { barsCaption } from '../sweep/means-figures.ts';
import { readQuantity } from '../sweep/read-quantity.ts';
import type { SweepCollection } from '../sweep/sweep-collection.ts';
import type { PlannedRun } from '../sweep/sweep-plan.ts';
import type { SweepState } from '../sweep/sweep-state.ts';
import type { JudgedClaim, JudgedExperiment } from './findings.ts';
import { judgedSweepsOf, type MeasuredPoint, SETTING } from './paper.ts';
import { holds } from './verdict.ts';

const BOUND_WORDS = { min: 'at least', above: 'above', max: 'at most', below: 'below' } as const;

/** A run, and the first of its combination. */
interface Entry {
  readonly run: PlannedRun;
  readonly first: PlannedRun;
  readonly state: SweepState;
}

function entryOf(state: SweepState, number: number): Entry {
  const { runs, sweep } = state.plan;
  return { run: runs[number - 1], first: runs[number - 1 - ((number - 1) % sweep.seeds)], state };
}

function foundOf<Item extends Entry>(entries: readonly Item[], valueOf: (entry: Item) => number): Found[] {
  return Array.from(
    groupBy(entries, ({ first }) => first),
    ([first, own]) => {
      const values = new Float64Array(own[0].state.plan.sweep.seeds).fill(NaN);
      for (const entry of own) values[entry.run.number - first.number] = valueOf(entry);
      return { first, values };
    },
  );
}

/** Those that have this value for something varied, or all if none has. */
function having(entries: readonly Entry[], wanted: string | number): readonly Entry[] {
  const some = entries.filter(({ run }) =>
    Object.values(run.combination.values).some((value) => value === wanted || readQuantity(value)?.value === wanted),
  );
  return some.length > 0 ? some : entries;
}

/** Leads from the claims and figures of a reproduction to their runs. */
export class ClaimFigures {
  readonly catalog: RunCatalog;
  private readonly throughputs = new Map<PlannedRun, number>();

  constructor(private readonly collection: SweepCollection) {
    this.catalog = new RunCatalog(collection.path, collection.sweeps);
  }

  /** A claim has one value for all the runs of a seed. Undefined for a calculation. */
  sampleOf(
    finding: JudgedExperiment,
    judged: JudgedClaim,
    name = (judged.fitted ?? judged).worst.case,
  ): number | undefined {
    const { claim, samples, fitted } = judged;
    const bySeed = new Map(samples.filter((one) => one.case === name).map(({ seed, value }) => [seed, value]));
    const found = foundOf(this.runsOf(finding, fitted !== undefined), ({ run }) => bySeed.get(run.seed) ?? NaN).map(
      (one) => ({
        ...one,
        missed: Array.from(one.values).flatMap((value, step) => (holds(claim.accept, value) ? [] : step)),
      }),
    );
    const title = [name, found.length > 1 && 'one value for all the runs of a seed'].filter(Boolean).join('; ');
    return found.length > 0
      ? this.catalog.add({ label: claim.measured, unit: claim.unit }, found, title || undefined)
      : undefined;
  }

  /** Each of a claim's cases beside the range that it should be in. */
  ofClaim(finding: JudgedExperiment, judged: JudgedClaim): Figure {
    const { says, measured, unit, accept } = judged.claim;
    const cases = Array.from(
      groupBy(judged.samples, (one) => one.case),
      ([name, own]) => ({
        x: name || 'Ours',
        values: own.map(({ value }) => value).filter(Number.isFinite),
        sample: this.sampleOf(finding, judged, name),
      }),
    );
    const means = cases.map(({ x, values, sample }) => {
      const { mean: y, low, high } = estimate(values);
      return { x, y, low, high, sample };
    });
    const seeds = cases.flatMap(({ x, values, sample }) => values.map((y) => ({ x, y, sample })));
    const bounds = Object.entries(BOUND_WORDS).flatMap(([end, words]) => {
      const value = accept[end as keyof typeof accept];
      return value === undefined ? [] : { label: `accepted: ${words} ${quantityText(value, unit, 4)}`, value };
    });
    const counts = cases.map(({ values }) => values.length);
    const hasSeeds = counts.some((count) => count > 1);
    return {
      title: says,
      x: { label: 'Case' },
      y: { label: measured, unit },
      bounds,
      lines: hasSeeds
        ? [
            { label: 'mean', points: means },
            { label: 'one seed', points: seeds },
          ]
        : [{ label: measured, points: means }],
      caption: cases[0].sample === undefined ? 'Calculated.' : barsCaption(counts).replace(/^Marks/, 'Circles'),
    };
  }

  /** One of an experiment's own figures, with a caption. A point that does not know its runs leads to those it may be of. */
  withRuns(finding: JudgedExperiment, figure: Figure): Figure {
    const all = this.runsOf(finding, figure.title.endsWith(', fitted'));
    if (all.length === 0) return { caption: 'Calculated.', ...figure };
    const guessed = (entries: readonly Entry[]): number =>
      this.catalog.add(
        { label: 'Mean throughput', unit: 'bps' },
        foundOf(entries, (entry) => this.throughputOf(entry)),
        figure.title,
      );
    const counts: number[] = [];
    const lines = figure.lines.map((line): Line => {
      const own = having(all, line.label);
      const hasMarks = line.style === undefined || line.style === 'marks' || line.style === 'points';
      const points = line.points.map(({ runs, ...point }: MeasuredPoint) => {
        if (point.high !== undefined) counts.push(runs?.length ?? all[0].state.plan.sweep.seeds);
        if (runs === undefined) return hasMarks ? { ...point, sample: guessed(having(own, point.x)) } : point;
        const entries = runs.map(({ sweep, number, value }) => ({ ...entryOf(this.stateOf(sweep), number), value }));
        return {
          ...point,
          sample: this.catalog.add(
            figure.y,
            foundOf(entries, ({ value }) => value),
          ),
        };
      });
      // A dashed line is a model's or the paper's.
      return { ...line, points, sample: hasMarks || line.style === 'dashed' ? undefined : guessed(own) };
    });
    const source = `From the runs of ${judgedSweepsOf(finding.experiment).join(' and ')}.`;
    return { caption: counts.length > 0 ? barsCaption(counts) : source, ...figure, lines };
  }

  private stateOf(sweep: string): SweepState {
    return this.collection.states.get(sweep) as SweepState;
  }

  private runsOf({ experiment }: JudgedExperiment, isFitted: boolean): Entry[] {
    return judgedSweepsOf(experiment)
      .map((name) => this.stateOf(name))
      .flatMap((state) => state.plan.runs.map(({ number }) => entryOf(state, number)))
      .filter(({ run }) => (run.combination.values[SETTING] === 'fitted') === isFitted);
  }

  private throughputOf({ run, state }: Entry): number {
    if (!this.throughputs.has(run)) {
      const receivers = state.folder.read(run)?.summary.receivers ?? [];
      this.throughputs.set(run, mean(receivers.flatMap(({ throughput }) => throughput ?? [])));
    }
    return this.throughputs.get(run) as number;
  }
}
