import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toJson } from '../../results/json.ts';
import { DEFAULT_PARENT, filesMatching, readJson, ResultsFolder } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { replaceFiles, type Stage } from '../../results/stage.ts';
import { writeAtomically } from '../../results/write-atomically.ts';
import type { OnPhase } from '../run/run-progress.ts';
import { figuresIn, slugOf } from './output-files.ts';
import {
  buildId,
  type FolderChoice,
  holdsCompleteSweep,
  shortHash,
  SweepFolder,
  sweepFilesIn,
  withCurrentData,
} from './sweep-folder.ts';
import type { SweepPlan } from './sweep-plan.ts';
import { SweepState } from './sweep-state.ts';
import { chooseWorkplace, moveHome } from './workplace.ts';
import { writeSweep } from './write-sweep.ts';

/** What a command keeps above its sweeps. */
export interface CollectionKind {
  readonly command: string;
  /** Of its page. */
  readonly title: string;
  /** A JSON file whose `command` tells a folder that can be resumed. */
  readonly record: string;
  /** The first is there once the results are written. */
  readonly tables: readonly string[];
  isSweep(name: string): boolean;
}

export interface CollectionChoice extends FolderChoice {
  readonly onPhase?: OnPhase;
}

/** Several sweeps in one folder, each in a folder of its own, with one page above them. */
export class SweepCollection {
  /** Beside the folder that was asked for, until this is as complete as what it replaces. */
  path: string;
  /** The one that gives these results. */
  readonly command: string;
  readonly states: ReadonlyMap<string, SweepState>;
  /** No run was done before. */
  readonly fresh: boolean;
  private readonly home: string;
  private readonly title: string;

  constructor(
    kind: CollectionKind,
    words: readonly (string | number)[],
    plans: ReadonlyMap<string, SweepPlan>,
    { out, force, onPhase }: CollectionChoice,
  ) {
    this.title = kind.title;
    this.command = ['layercast', kind.command, ...words].join(' ');
    // The same command and code find the same folder again, and no other does.
    const plugins = Array.from(plans.values(), (plan) => plan.plugins.digest);
    const id = shortHash(toJson([words, buildId(), plugins]));
    const named = join(DEFAULT_PARENT, `${slugOf([kind.command, ...words].join(' '))}-${id}`);
    this.home = out ?? withCurrentData(named, (folder) => Array.from(plans.keys(), (name) => join(folder, name)));
    const canResume = (folder: string): boolean =>
      (readJson(join(folder, kind.record)) as { command?: string } | undefined)?.command === this.command;
    const isComplete = (folder: string): boolean =>
      existsSync(join(folder, kind.tables[0])) &&
      filesMatching(folder, '.', kind.isSweep).every((name) => holdsCompleteSweep(join(folder, name)));
    const path = chooseWorkplace(this.home, { force, isComplete, canResume });
    const resumes = canResume(path);
    const isOwn = (entry: string): boolean => [kind.record, ...kind.tables, REPORT_FILE, 'figures'].includes(entry);
    this.path = new ResultsFolder({ out: path, name: kind.command, force: force || resumes, isOwn }).path;
    this.states = new Map(
      Array.from(plans, ([name, plan]) => {
        const folder = new SweepFolder(plan, { out: join(path, name), force });
        return [name, new SweepState(plan, folder, onPhase)];
      }),
    );
    this.fresh = this.sweeps.every(({ doneCount }) => doneCount === 0);
    if (this.fresh || !resumes) writeAtomically(join(path, kind.record), toJson({ command: this.command }));
  }

  get sweeps(): SweepState[] {
    return [...this.states.values()];
  }

  get isDone(): boolean {
    return this.sweeps.every(({ plan, doneCount }) => doneCount === plan.runs.length);
  }

  /** Writes each sweep's results, and then those above them. */
  write(fill: (stage: Stage) => void): void {
    const { home, path } = this;
    for (const state of this.sweeps) writeSweep(state, { text: this.title, href: `../${REPORT_FILE}` });
    replaceFiles(path, figuresIn(path), fill);
    if (path === home || !this.isDone) return;
    const runs = [...this.states.keys()].flatMap((name) =>
      sweepFilesIn(join(home, name)).map((file) => `${name}/${file}`),
    );
    moveHome(path, home, [...figuresIn(home), ...runs]);
    this.path = home;
  }
}
