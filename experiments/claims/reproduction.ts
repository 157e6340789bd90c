import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { toJson } from '../../results/json.ts';
import { DEFAULT_PARENT, filesMatching, readJson, ResultsFolder } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { replaceFiles } from '../../results/stage.ts';
import { writeAtomically } from '../../results/write-atomically.ts';
import { NO_PLUGINS } from '../../runtime/plugins.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { suggest } from '../../scenario/suggest.ts';
import { staticPage } from '../../web/sweep/static-page.ts';
import type { OnPhase } from '../run/run-progress.ts';
import { figuresIn, stageFigures } from '../sweep/output-files.ts';
import { openSweep } from '../sweep/sweep-file.ts';
import { buildId, type FolderChoice, holdsCompleteSweep, SweepFolder, sweepFilesIn } from '../sweep/sweep-folder.ts';
import { planSweep, type SweepPlan } from '../sweep/sweep-plan.ts';
import { SweepState } from '../sweep/sweep-state.ts';
import { amended } from '../sweep/sweep.ts';
import { chooseWorkplace, moveHome } from '../sweep/workplace.ts';
import { writeSweep } from '../sweep/write-sweep.ts';
import { claimsCsv, claimsMarkdown, claimsPage } from './claims-report.ts';
import { countClaims, type Counts, type JudgedExperiment } from './findings.ts';
import { type Experiment, type Paper, sweepsOf } from './paper.ts';
import { PAPERS } from './papers/index.ts';
import { judge } from './verdict.ts';

const RECORD_FILE = 'reproduction.json';
const OWN_NAMES = [RECORD_FILE, REPORT_FILE, 'claims.md', 'claims.csv', 'figures'];

interface Options extends FolderChoice {
  readonly quick?: boolean;
  readonly seeds?: number;
  readonly jobs: number;
  readonly onPhase?: OnPhase;
}

/** reproduction.json. */
interface SavedRecord {
  /** The command that gives these results. */
  readonly command: string;
  /** Only if every run was made at one go. */
  readonly timing?: { readonly wallSeconds: number; readonly jobs: number; readonly node: string };
  /** Once the claims are judged. */
  readonly claims?: Counts;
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

function planNamed(name: string, { quick, seeds }: Options): PlannedSweep {
  const whole = openSweep(bundledSweeps().get(name) ?? name);
  const cuts = (quick && whole.quick) || {};
  const reduced = Boolean(cuts.set?.length || cuts.vary?.length);
  return { plan: planSweep(amended(amended(whole, cuts), { seeds }), NO_PLUGINS), reduced };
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

function holdsCompleteReproduction(folder: string): boolean {
  const sweeps = filesMatching(folder, '.', (name) => bundledSweeps().has(name));
  return existsSync(join(folder, 'claims.csv')) && sweeps.every((name) => holdsCompleteSweep(join(folder, name)));
}

/** The papers' experiments in one folder: a sweep in a folder of its own for each, and the claims above them. */
export class Reproduction {
  /** Beside the folder that was asked for, until this is as complete as the reproduction that it replaces. */
  path: string;
  private readonly home: string;
  private readonly command: string;
  private readonly jobs: number;
  private readonly began = performance.now();
  private readonly fresh: boolean;
  private readonly parts: readonly Part[];
  private readonly byName: Readonly<Record<string, { readonly state: SweepState; readonly reduced: boolean }>>;

  constructor(typedNames: readonly string[], options: Options) {
    const { out, force, quick, seeds, jobs, onPhase } = options;
    this.jobs = jobs;
    const names = typedNames.map((name) => name.toLowerCase().replace(/^tf-/, ''));
    this.parts = select(names).map((part) => ({ ...part, missing: part.experiment.missing?.() }));
    const needed = new Set(this.parts.flatMap(({ experiment, missing }) => (missing ? [] : sweepsOf(experiment))));
    const planned = Array.from(needed, (name) => ({ name, ...planNamed(name, options) }));
    const words = [...names, ...(quick ? ['--quick'] : []), ...(seeds ? ['--seeds', seeds] : [])];
    this.command = ['layercast reproduce', ...words].join(' ');
    this.home = out ?? join(DEFAULT_PARENT, ['reproduce', ...words, buildId()].join('-').replace(/-+/g, '-'));
    const canResume = (folder: string): boolean =>
      (readJson(join(folder, RECORD_FILE)) as SavedRecord | undefined)?.command === this.command;
    const path = chooseWorkplace(this.home, { force, isComplete: holdsCompleteReproduction, canResume });
    const resumes = canResume(path);
    const isOwn = (entry: string): boolean => OWN_NAMES.includes(entry);
    this.path = new ResultsFolder({ out: path, name: 'reproduce', force: force || resumes, isOwn }).path;
    this.byName = Object.fromEntries(
      planned.map(({ name, plan, reduced }) => {
        const folder = new SweepFolder(plan, { out: join(path, name), force });
        return [name, { state: new SweepState(plan, folder, onPhase), reduced }];
      }),
    );
    this.fresh = this.sweeps.every(({ doneCount }) => doneCount === 0);
    if (this.fresh || !resumes) writeAtomically(join(path, RECORD_FILE), toJson({ command: this.command }));
  }

  get sweeps(): SweepState[] {
    return Object.values(this.byName).map(({ state }) => state);
  }

  /** Judges the claims of every experiment that has all its runs, and writes everything. */
  conclude(): JudgedExperiment[] {
    for (const state of this.sweeps) writeSweep(state);
    const findings = this.parts.map((part) => this.examine(part));
    const { command, home, path } = this;
    const record: SavedRecord = { command, timing: this.timing(), claims: countClaims(findings) };
    replaceFiles(path, figuresIn(path), (stage) => {
      stageFigures(
        stage,
        findings.flatMap(({ figures }) => figures),
      );
      stage.write('claims.csv', claimsCsv(findings));
      stage.write('claims.md', claimsMarkdown(findings, command));
      stage.write(REPORT_FILE, staticPage(claimsPage(findings, command)));
      stage.write(RECORD_FILE, toJson(record));
    });
    if (path !== home && this.sweeps.every(({ plan, doneCount }) => doneCount === plan.runs.length)) {
      const runs = Object.keys(this.byName).flatMap((name) =>
        sweepFilesIn(join(home, name)).map((file) => `${name}/${file}`),
      );
      moveHome(path, home, [...figuresIn(home), ...runs]);
      this.path = home;
    }
    return findings;
  }

  private examine({ paper, experiment, missing }: Part): JudgedExperiment {
    const sweeps = missing ? [] : sweepsOf(experiment).map((name) => ({ name, ...this.byName[name] }));
    const lacking = sweeps.reduce((sum, { state }) => sum + state.plan.runs.length - state.doneCount, 0);
    const notRun = missing ?? (lacking > 0 ? `${lacking} of its runs failed or are not done` : undefined);
    if (notRun !== undefined) return { paper, experiment, notRun, claims: [], figures: [] };
    const runs = sweeps.flatMap(({ name, state }) =>
      Array.from(state.finished(), ([, run]) => ({ ...run, values: { ...run.values, sweep: name } })),
    );
    const reduced = sweeps.some((sweep) => sweep.reduced);
    const claims = experiment.claims.map((claim) => ({ claim, ...judge(claim, runs, reduced) }));
    return { paper, experiment, claims, figures: experiment.figures?.(runs) ?? [] };
  }

  /** Judging the same runs again keeps the time that they took. */
  private timing(): SavedRecord['timing'] {
    if (!this.fresh) return (readJson(join(this.path, RECORD_FILE)) as SavedRecord | undefined)?.timing;
    if (this.sweeps.some(({ plan, doneCount }) => doneCount < plan.runs.length)) return undefined;
    const wallSeconds = Math.round((performance.now() - this.began) / 1000);
    return { wallSeconds, jobs: this.jobs, node: process.versions.node };
  }
}
