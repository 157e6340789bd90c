import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../core/errors.ts';
import { toJson } from '../../results/json.ts';
import { DEFAULT_PARENT, filesMatching, readJson, ResultsFolder } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { sha256 } from '../../results/sha256.ts';
import { replaceFiles, type Stage } from '../../results/stage.ts';
import { removeDeadDrafts, writeAtomically } from '../../results/write-atomically.ts';
import { changedData, merged, type PluginData } from '../../runtime/plugins/plugin-data.ts';
import { figuresIn, slugOf } from './output-files.ts';
import { inputsIn, SCENARIOS_FILE, stageScenarios } from './stored-scenarios.ts';
import type { RunData } from './sweep-job.ts';
import type { PlannedRun, SweepPlan } from './sweep-plan.ts';
import type { SweepRun } from './sweep-run.ts';
import { WORKER_FILE } from './worker-pool.ts';
import { chooseWorkplace, moveHome } from './workplace.ts';

export const PLAN_FILE = 'plan.json';
const OVERVIEW = [
  REPORT_FILE,
  'runs.csv',
  'links.csv',
  'means.csv',
  'groups.csv',
  'expectations.csv',
  'series.csv',
  'failures.csv',
];
const OWN_NAMES = [PLAN_FILE, SCENARIOS_FILE, ...OVERVIEW, 'runs', 'figures'];
const RUN_FILE = /^[0-9a-f]{16}-seed-\d+\.json$/;

export interface FolderChoice {
  readonly out?: string;
  /** Starts again, in place of whatever sweep is there. */
  readonly force?: boolean;
}

/** plan.json: what the folder's runs were made with. */
interface SavedPlan {
  readonly version: 1;
  readonly build: string;
  readonly plugins: string;
  /** What the plug-ins have read in its runs so far. */
  readonly pluginData?: PluginData;
  readonly series: boolean;
  readonly seeds: number;
  readonly combinations: readonly { id: string; values: object; set: readonly string[]; firstSeed: number }[];
}

export const shortHash = (content: string | Uint8Array): string => sha256(content).slice(0, 8);

/** Changes with any code that a run uses, since the worker's file names its chunks by their hashes. */
export function buildId(): string {
  return shortHash(readFileSync(WORKER_FILE));
}

function savedPlan({ sweep: { series, seeds }, plugins, combinations }: SweepPlan): SavedPlan {
  const listed = combinations.map(({ id, values, set, bundle }) => ({
    id,
    values,
    set,
    firstSeed: bundle.resolved.seed as number,
  }));
  return { version: 1, build: buildId(), plugins: plugins.digest, series, seeds, combinations: listed };
}

/** Why going on with `next` would lose earlier runs or mix unlike ones, if it would. */
function obstacle(earlier: SavedPlan, next: SavedPlan): string | undefined {
  if (earlier.build !== next.build) return 'made by another build of Layercast';
  if (earlier.plugins !== next.plugins) return 'made with other plug-ins, or before one was changed';
  const changed = changedData(earlier.pluginData);
  if (changed !== undefined) return `made when a plug-in read something else from ${changed}`;
  if (earlier.series !== next.series) return `made ${earlier.series ? 'with' : 'without'} series`;
  if (earlier.seeds > next.seeds) return `with ${earlier.seeds} seeds`;
  const planned = new Set(next.combinations.map(({ id, firstSeed }) => `${id} ${firstSeed}`));
  const allKept = earlier.combinations.every(({ id, firstSeed }) => planned.has(`${id} ${firstSeed}`));
  return allKept ? undefined : 'of another scenario, or with values that this one lacks';
}

export function readPlan(folder: string): SavedPlan | undefined {
  const plan = readJson(join(folder, PLAN_FILE)) as SavedPlan | undefined;
  return plan?.version === 1 && Array.isArray(plan.combinations) ? plan : undefined;
}

/** A folder that Layercast names itself gives way to another once the data of its plug-ins has changed. */
export function withCurrentData(folder: string, sweepsIn: (folder: string) => string[] = (one) => [one]): string {
  const isStale = (sweep: string): boolean => changedData(readPlan(sweep)?.pluginData) !== undefined;
  let path = folder;
  for (let copy = 2; sweepsIn(path).some(isStale); copy++) path = `${folder}-${copy}`;
  return path;
}

const runsIn = (folder: string): string[] => filesMatching(folder, 'runs', (name) => RUN_FILE.test(name));
export const runFile = (id: string, seed: number): string => `runs/${id}-seed-${seed}.json`;
const fileOf = ({ combination, seed }: PlannedRun): string => runFile(combination.id, seed);

/** The names that a sweep in `folder` may have written. */
export function sweepFilesIn(folder: string): string[] {
  return [PLAN_FILE, SCENARIOS_FILE, ...OVERVIEW, ...figuresIn(folder), ...inputsIn(folder), ...runsIn(folder)];
}

export function holdsCompleteSweep(folder: string): boolean {
  const plan = readPlan(folder);
  return plan !== undefined && runsIn(folder).length >= plan.combinations.length * plan.seeds;
}

/** A sweep's files. Each finished run is saved at once, so the sweep can go on after any interruption. */
export class SweepFolder {
  /** Beside the folder that was asked for, until this sweep is as complete as the one that it replaces. */
  path: string;
  private readonly home: string;
  private saved: SavedPlan;

  constructor(plan: SweepPlan, { out, force }: FolderChoice) {
    const next = savedPlan(plan);
    // The same sweep finds the same folder again, and another sweep never does.
    this.home =
      out ?? withCurrentData(join(DEFAULT_PARENT, slugOf(`sweep ${plan.sweep.name}`) + `-${shortHash(toJson(next))}`));
    const canResume = (folder: string): boolean => {
      const begun = readPlan(folder);
      return begun !== undefined && obstacle(begun, next) === undefined;
    };
    const path = chooseWorkplace(this.home, { force, isComplete: holdsCompleteSweep, canResume });
    const earlier = force ? undefined : readPlan(path);
    const reason = earlier && obstacle(earlier, next);
    if (reason) {
      throw new InputError(`${path} holds a sweep ${reason}; choose another --out, or add --force to replace it`);
    }
    const isOwn = (entry: string): boolean => OWN_NAMES.includes(entry);
    this.path = new ResultsFolder({ out: path, name: plan.sweep.name, force: force || Boolean(earlier), isOwn }).path;
    if (existsSync(join(path, 'runs/'))) removeDeadDrafts(join(path, 'runs'));
    this.saved = { ...next, pluginData: earlier?.pluginData };
    replaceFiles(path, earlier ? [] : sweepFilesIn(path), (stage) => {
      stageScenarios(stage, plan);
      stage.write(PLAN_FILE, toJson(this.saved));
    });
  }

  /** Looks at the folder once, and tells which runs had a file then. */
  listRuns(): (run: PlannedRun) => boolean {
    const files = new Set(runsIn(this.path));
    return (run) => files.size > 0 && files.has(fileOf(run));
  }

  /** Undefined if the run is not done, or its file is damaged. */
  read(run: PlannedRun): SweepRun | undefined {
    const data = readJson(join(this.path, fileOf(run))) as RunData | undefined;
    return data?.summary?.complete
      ? { values: run.combination.values, number: run.number, seed: run.seed, ...data }
      : undefined;
  }

  save(run: PlannedRun, data: RunData, read: PluginData): void {
    const known = this.saved.pluginData ?? {};
    const pluginData = merged(known, read);
    // Before the run, so that no run is there without what it was made from.
    if (!isDeepStrictEqual(pluginData, known)) {
      this.saved = { ...this.saved, pluginData };
      writeAtomically(join(this.path, PLAN_FILE), toJson(this.saved));
    }
    writeAtomically(join(this.path, fileOf(run)), JSON.stringify(data));
  }

  /** The tables, the figures and the report change together. */
  writeOverview(fill: (stage: Stage) => void): void {
    replaceFiles(this.path, [...OVERVIEW, ...figuresIn(this.path)], fill);
  }

  /** Once every run is done and the overview is written. */
  complete(): void {
    if (this.path !== this.home) moveHome(this.path, this.home, sweepFilesIn(this.home));
    this.path = this.home;
  }
}
