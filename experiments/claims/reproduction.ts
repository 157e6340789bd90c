import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { toJson } from '../../results/json.ts';
import { readJson } from '../../results/results-folder.ts';
import { NO_PLUGINS } from '../../runtime/plugins/plugins.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { suggest } from '../../scenario/suggest.ts';
import { stageStudy } from '../study/stage-study.ts';
import { type CollectionChoice, type CollectionKind, SweepCollection } from '../sweep/sweep-collection.ts';
import { openSweep } from '../sweep/sweep-file.ts';
import { planSweep, type SweepPlan } from '../sweep/sweep-plan.ts';
import type { SweepState } from '../sweep/sweep-state.ts';
import { amended, changeOf, quickVersion } from '../sweep/sweep.ts';
import { CLAIMS_TITLE, claimsPage } from './claims-page.ts';
import { claimsCsv, claimsMarkdown } from './claims-report.ts';
import { countChecks, countClaims, countRows, type Counts, type FullCounts } from './counts.ts';
import type { JudgedExperiment } from './findings.ts';
import { judgeExperiment } from './judge-experiment.ts';
import { type Experiment, judgedSweepsOf, type Paper, sweepsOf } from './paper.ts';
import { PAPERS } from './papers/index.ts';

const KIND: CollectionKind = {
  command: 'reproduce',
  title: CLAIMS_TITLE,
  record: 'reproduction.json',
  tables: ['claims.csv', 'claims.md'],
  isSweep: (name) => bundledSweeps().has(name),
};

/** Values were fitted, and ranges set, on seeds below this. */
const FIRST_SEED = 1001;

interface Options extends CollectionChoice {
  readonly quick?: boolean;
  readonly seeds?: number;
  readonly firstSeed?: number;
  readonly jobs: number;
}

/** reproduction.json. */
interface SavedRecord {
  /** The command that gives these results. */
  readonly command: string;
  /** Only if every run was made at one go. */
  readonly timing?: { readonly wallSeconds: number; readonly jobs: number; readonly node: string };
  readonly firstSeed?: number;
  /** Once the claims are judged: every row of claims.csv by its `verdict`. */
  readonly claims?: Counts;
  /** The papers' claims by their `fullVerdict`, and our own checks. */
  readonly verdicts?: FullCounts;
  readonly checks?: Counts;
}

interface Part {
  readonly paper: Paper;
  readonly experiment: Experiment;
  /** What it lacks to run here. */
  readonly missing?: string;
}

interface PlannedSweep {
  readonly plan: SweepPlan;
  /** `--quick` took away more than seeds. */
  readonly reduced: boolean;
}

function planNamed(name: string, { quick, seeds, firstSeed = FIRST_SEED }: Options): PlannedSweep {
  const whole = openSweep(bundledSweeps().get(name) ?? name);
  const cuts = (quick && whole.quick) || {};
  const reduced = Boolean(cuts.set?.length || cuts.vary?.length);
  const set = [changeOf('seed', String(firstSeed), { source: '--first-seed' })];
  return { plan: planSweep(amended(quick ? quickVersion(whole) : whole, { seeds, set }), NO_PLUGINS), reduced };
}

/** The experiments of the named papers, or those named themselves; without names, all. */
function select(names: readonly string[]): Part[] {
  const parts = PAPERS.flatMap((paper) => paper.experiments.map((experiment) => ({ paper, experiment })));
  const known = [...PAPERS, ...parts.map(({ experiment }) => experiment)].map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`no paper or experiment is called "${unknown}"; ${suggest(unknown, known)}`);
  return parts.filter(
    ({ paper, experiment }) => names.length === 0 || names.includes(paper.name) || names.includes(experiment.name),
  );
}

/** The papers' experiments in one folder, with the claims above their sweeps. */
export class Reproduction {
  private readonly collection: SweepCollection;
  private readonly jobs: number;
  private readonly firstSeed: number;
  private readonly began = performance.now();
  private readonly parts: readonly Part[];
  private readonly reduced: ReadonlySet<string>;

  constructor(typedNames: readonly string[], options: Options) {
    const { quick, seeds, firstSeed = FIRST_SEED, jobs } = options;
    this.jobs = jobs;
    this.firstSeed = firstSeed;
    const names = typedNames.map((name) => name.toLowerCase().replace(/^tf-/, ''));
    this.parts = select(names).map((part) => ({ ...part, missing: part.experiment.missing?.() }));
    const needed = new Set(this.parts.flatMap(({ experiment, missing }) => (missing ? [] : sweepsOf(experiment))));
    const planned = Array.from(needed, (name) => ({ name, ...planNamed(name, options) }));
    const words = [...names, ...(quick ? ['--quick'] : []), ...(seeds ? ['--seeds', seeds] : [])];
    if (firstSeed !== FIRST_SEED) words.push('--first-seed', firstSeed);
    this.reduced = new Set(planned.flatMap(({ name, reduced }) => (reduced ? name : [])));
    this.collection = new SweepCollection(KIND, words, new Map(planned.map(({ name, plan }) => [name, plan])), options);
  }

  get path(): string {
    return this.collection.path;
  }

  get sweeps(): SweepState[] {
    return this.collection.sweeps;
  }

  /** Judges the claims of every experiment that has all its runs, and writes everything. */
  conclude(): JudgedExperiment[] {
    const findings = this.parts.map((part) => this.examine(part));
    const { command } = this.collection;
    const record: SavedRecord = {
      command,
      timing: this.timing(),
      firstSeed: this.firstSeed,
      claims: countRows(findings),
      verdicts: countClaims(findings),
      checks: countChecks(findings),
    };
    this.collection.write((stage) => {
      stage.write('claims.csv', claimsCsv(findings));
      stage.write('claims.md', claimsMarkdown(findings, command));
      stageStudy(stage, ...claimsPage(findings, this.collection));
      stage.write(KIND.record, toJson(record));
    });
    return findings;
  }

  private examine({ paper, experiment, missing }: Part): JudgedExperiment {
    const names = missing ? [] : sweepsOf(experiment);
    const sweeps = names.map((name) => ({ name, state: this.collection.states.get(name) as SweepState }));
    const lacking = sweeps.reduce((sum, { state }) => sum + state.plan.runs.length - state.doneCount, 0);
    const notRun = missing ?? (lacking > 0 ? `${lacking} of its runs failed or are not done` : undefined);
    if (notRun !== undefined) return { paper, experiment, notRun, claims: [], figures: [] };
    const runs = sweeps.flatMap(({ name, state }) =>
      Array.from(state.finished(), ([, run]) => ({ ...run, values: { ...run.values, sweep: name } })),
    );
    const reduced = judgedSweepsOf(experiment).some((name) => this.reduced.has(name));
    return { paper, experiment, ...judgeExperiment(experiment, runs, reduced) };
  }

  /** Judging the same runs again keeps the time that they took. */
  private timing(): SavedRecord['timing'] {
    const { fresh, isDone } = this.collection;
    if (!fresh) return (readJson(join(this.path, KIND.record)) as SavedRecord | undefined)?.timing;
    if (!isDone) return undefined;
    const wallSeconds = Math.round((performance.now() - this.began) / 1000);
    return { wallSeconds, jobs: this.jobs, node: process.versions.node };
  }
}
