import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileErrorText, InputError } from '../core/errors.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { CSV_FILES } from './csv-files.ts';
import { toJson } from './json.ts';
import { ResultsFolder } from './results-folder.ts';
import type { Results } from './results.ts';
import { type FileContent, writeAtomically } from './write-atomically.ts';

export const SUMMARY_FILE = 'summary.json';
export const REPORT_FILE = 'report.html';
const SCENARIO_FILE = 'scenario.json';
const OWN_NAMES = [SUMMARY_FILE, REPORT_FILE, SCENARIO_FILE, ...Object.keys(CSV_FILES)];

/** The files of one run. */
export class RunFolder {
  readonly path: string;
  private readonly folder: ResultsFolder;
  /** Set while scenario.json stands for a run that has not saved its results. */
  private claim: string | undefined;

  constructor({ network, bundle }: Scenario, { out, force }: { out?: string; force?: boolean }) {
    const isOwn = (entry: string): boolean =>
      OWN_NAMES.includes(entry) ||
      /-to-.*\.pcap$/.test(entry) ||
      (entry === 'inputs' && Object.keys(bundle.files).length > 0) ||
      (entry === 'video' && network.sessions.some(({ video }) => video !== undefined));
    this.folder = new ResultsFolder({ out, force, name: network.name, isOwn });
    this.path = this.folder.path;
    if (force) return;
    try {
      // Keeps out a second run that is aimed at the same folder meanwhile.
      writeFileSync(join(this.path, SCENARIO_FILE), toJson(bundle.resolved), { flag: 'wx' });
      this.claim = join(this.path, SCENARIO_FILE);
    } catch (error) {
      throw new InputError(`cannot write to ${this.path}: ${fileErrorText(error)}; choose another folder with --out`);
    }
  }

  /** The summary goes last, so a folder that has one is whole. */
  save({ bundle }: Scenario, results: Results, report: string): void {
    const write = (name: string, content: FileContent): void => writeAtomically(join(this.path, name), content);
    this.claim = undefined;
    rmSync(join(this.path, SUMMARY_FILE), { force: true });
    write(SCENARIO_FILE, toJson(bundle.resolved));
    for (const [name, bytes] of Object.entries(bundle.files)) write(name, bytes);
    for (const [name, text] of Object.entries(CSV_FILES)) write(name, text(results));
    write(REPORT_FILE, report);
    write(SUMMARY_FILE, toJson(results.summary));
  }

  /** After a failure: leaves the folder as it was found. */
  abandon(): void {
    if (this.claim !== undefined) rmSync(this.claim, { force: true });
    this.folder.abandon();
  }
}
