import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { toJson } from '../../results/json.ts';
import { DEFAULT_PARENT, ResultsFolder } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { writeAtomically } from '../../results/write-atomically.ts';
import { NO_PLUGINS } from '../../runtime/plugins.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { suggest } from '../../scenario/suggest.ts';
import { staticPage } from '../../web/sweep/static-page.ts';
import { readJson, writeFigures } from '../sweep/output-files.ts';
import { openSweep } from '../sweep/sweep-file.ts';
import { buildId, type FolderChoice, SweepFolder } from '../sweep/sweep-folder.ts';
import { planSweep } from '../sweep/sweep-plan.ts';
import { SweepState } from '../sweep/sweep-state.ts';
import { amended } from '../sweep/sweep.ts';
import { writeSweep } from '../sweep/write-sweep.ts';
import { claimsCsv, claimsMarkdown, claimsPage, type JudgedExperiment } from './claims-report.ts';
import type { Experiment, Paper } from './paper.ts';
import { PAPERS } from './papers/index.ts';
import { judge } from './verdict.ts';

const RECORD_FILE = 'reproduction.json';
const OWN_NAMES = [RECORD_FILE, REPORT_FILE, 'claims.md', 'claims.csv', 'figures'];

interface Options extends FolderChoice {
  readonly quick?: boolean;
  readonly seeds?: number;
  readonly jobs: number;
}

/** reproduction.json. */
interface SavedRecord {
  /** The command that gives these results. */
  readonly command: string;
  /** Only if every run was made at one go. */
  readonly timing?: { readonly wallSeconds: number; readonly jobs: number; readonly node: string };
}

interface Part {
  readonly paper: Paper;
  readonly experiment: Experiment;
  /** What it lacks to run here. */
  readonly missing?: string;
  readonly state?: SweepState;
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

/** The papers' experiments in one folder: a sweep in a folder of its own for each, and the claims above them. */
export class Reproduction {
  readonly path: string;
  private readonly command: string;
  private readonly jobs: number;
  private readonly began = performance.now();
  private readonly fresh: boolean;
  private readonly parts: readonly Part[];

  constructor(typedNames: readonly string[], { out, force, quick, seeds, jobs }: Options) {
    this.jobs = jobs;
    const names = typedNames.map((name) => name.toLowerCase().replace(/^tf-/, ''));
    const parts = select(names).map((part) => {
      const missing = part.experiment.missing?.();
      if (missing !== undefined || part.experiment.calculation) return { ...part, missing, plan: undefined };
      const file = bundledSweeps().get(part.experiment.name) ?? part.experiment.name;
      const whole = openSweep(file);
      const sweep = amended(whole, (quick && whole.quick) || {});
      return { ...part, plan: planSweep(amended(sweep, { seeds }), NO_PLUGINS) };
    });
    const words = [...names, ...(quick ? ['--quick'] : []), ...(seeds ? ['--seeds', seeds] : [])];
    this.command = ['layercast reproduce', ...words].join(' ');
    const path = out ?? join(DEFAULT_PARENT, ['reproduce', ...words, buildId()].join('-').replace(/-+/g, '-'));
    const resumes = (readJson(join(path, RECORD_FILE)) as SavedRecord | undefined)?.command === this.command;
    const isOwn = (entry: string): boolean => OWN_NAMES.includes(entry);
    this.path = new ResultsFolder({ out: path, name: 'reproduce', force: force || resumes, isOwn }).path;
    this.parts = parts.map(({ plan, ...part }) => ({
      ...part,
      state: plan && new SweepState(plan, new SweepFolder(plan, { out: join(path, part.experiment.name), force })),
    }));
    this.fresh = this.sweeps.every(({ doneCount }) => doneCount === 0);
    if (this.fresh || !resumes) this.saveRecord();
  }

  get sweeps(): SweepState[] {
    return this.parts.flatMap(({ state }) => state ?? []);
  }

  /** Judges the claims of every experiment that has all its runs, and writes everything. */
  conclude(): JudgedExperiment[] {
    const findings = this.parts.map(examine);
    const write = (name: string, text: string): void => writeAtomically(join(this.path, name), text);
    writeFigures(
      this.path,
      findings.flatMap(({ figures }) => figures),
    );
    write('claims.csv', claimsCsv(findings));
    write('claims.md', claimsMarkdown(findings, this.command));
    write(REPORT_FILE, staticPage(claimsPage(findings, this.command)));
    if (this.fresh && this.sweeps.every(({ plan, doneCount }) => doneCount === plan.runs.length)) {
      const wallSeconds = Math.round((performance.now() - this.began) / 1000);
      this.saveRecord({ wallSeconds, jobs: this.jobs, node: process.versions.node });
    }
    return findings;
  }

  private saveRecord(timing?: SavedRecord['timing']): void {
    writeAtomically(join(this.path, RECORD_FILE), toJson({ command: this.command, timing }));
  }
}

function examine({ paper, experiment, missing, state }: Part): JudgedExperiment {
  if (state) writeSweep(state);
  const lacking = state ? state.plan.runs.length - state.doneCount : 0;
  const notRun = missing ?? (lacking > 0 ? `${lacking} of its runs failed or are not done` : undefined);
  if (notRun !== undefined) return { paper, experiment, notRun, seeds: 0, claims: [], figures: [] };
  const runs = Array.from(state?.finished() ?? [], ([, run]) => run);
  const claims = experiment.claims.map((claim) => ({ claim, ...judge(claim, runs) }));
  return { paper, experiment, seeds: state?.plan.sweep.seeds ?? 0, claims, figures: experiment.figures(runs) };
}
