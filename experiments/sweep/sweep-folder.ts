import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { toJson } from '../../results/json.ts';
import { DEFAULT_PARENT, ResultsFolder } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { sha256 } from '../../results/sha256.ts';
import { writeAtomically } from '../../results/write-atomically.ts';
import { readJson, removeMatching, slugOf } from './output-files.ts';
import type { RunData } from './sweep-job.ts';
import type { PlannedRun, SweepPlan } from './sweep-plan.ts';
import type { SweepRun } from './sweep-run.ts';
import { WORKER_FILE } from './worker-pool.ts';

const PLAN_FILE = 'plan.json';
const TABLES = ['runs.csv', 'means.csv', 'series.csv', 'failures.csv'] as const;
const OWN_NAMES = [PLAN_FILE, REPORT_FILE, ...TABLES, 'runs', 'figures'];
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
  readonly series: boolean;
  readonly seeds: number;
  readonly combinations: readonly { id: string; values: object; set: readonly string[]; firstSeed: number }[];
}

const shortHash = (content: string | Uint8Array): string => sha256(content).slice(0, 8);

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
  if (earlier.series !== next.series) return `made ${earlier.series ? 'with' : 'without'} series`;
  if (earlier.seeds > next.seeds) return `with ${earlier.seeds} seeds`;
  const planned = new Set(next.combinations.map(({ id, firstSeed }) => `${id} ${firstSeed}`));
  const allKept = earlier.combinations.every(({ id, firstSeed }) => planned.has(`${id} ${firstSeed}`));
  return allKept ? undefined : 'of another scenario, or with values that this one lacks';
}

/** A sweep's files. Each finished run is saved at once, so the sweep can go on after any interruption. */
export class SweepFolder {
  readonly path: string;

  constructor(plan: SweepPlan, { out, force }: FolderChoice) {
    const next = savedPlan(plan);
    // The same sweep finds the same folder again, and another sweep never does.
    const path = out ?? join(DEFAULT_PARENT, slugOf(`sweep ${plan.sweep.name}`) + `-${shortHash(toJson(next))}`);
    const earlier = readJson(join(path, PLAN_FILE)) as SavedPlan | undefined;
    const resumes = !force && earlier?.version === 1 && Array.isArray(earlier.combinations);
    const reason = resumes && obstacle(earlier, next);
    if (reason) {
      throw new InputError(`${path} holds a sweep ${reason}; choose another --out, or add --force to replace it`);
    }
    const isOwn = (entry: string): boolean => OWN_NAMES.includes(entry);
    this.path = new ResultsFolder({ out: path, name: plan.sweep.name, force: force || resumes, isOwn }).path;
    if (!resumes) {
      removeMatching(join(this.path, 'runs'), RUN_FILE);
      for (const name of [...TABLES, REPORT_FILE] as const) this.remove(name);
    }
    writeAtomically(join(this.path, PLAN_FILE), toJson(next));
  }

  /** Undefined if the run is not done, or its file is damaged. */
  read(run: PlannedRun): SweepRun | undefined {
    const data = readJson(this.fileOf(run)) as RunData | undefined;
    return data?.summary?.complete ? { values: run.combination.values, seed: run.seed, ...data } : undefined;
  }

  save(run: PlannedRun, data: RunData): void {
    writeAtomically(this.fileOf(run), JSON.stringify(data));
  }

  write(name: (typeof TABLES)[number] | typeof REPORT_FILE, content: string | Iterable<string>): void {
    writeAtomically(join(this.path, name), content);
  }

  remove(name: (typeof TABLES)[number] | typeof REPORT_FILE): void {
    rmSync(join(this.path, name), { force: true });
  }

  private fileOf({ combination, seed }: PlannedRun): string {
    return join(this.path, 'runs', `${combination.id}-seed-${seed}.json`);
  }
}
