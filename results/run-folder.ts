import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Network } from '../core/network.ts';
import { CELLS_FILE, csvFiles } from './csv-files.ts';
import { earlierExtras, earlierSummary, SCENARIO_FILE } from './earlier-run.ts';
import { SUMMARY_FILE } from './file-swap.ts';
import { jsonPieces, toJson } from './json.ts';
import { placesBeside, readJson, ResultsFolder } from './results-folder.ts';
import type { Results } from './results.ts';
import type { Stage } from './stage.ts';
import type { Summary } from './summary.ts';

export { SUMMARY_FILE };
export const REPORT_FILE = 'report.html';
const CAPTURE = /-to-.*\.pcap$/;

/** What is saved so that the run can be repeated. */
interface Inputs {
  readonly resolved: object;
  readonly files: Readonly<Record<string, Uint8Array>>;
}

/** The files of one run. They wait on a stage, and enter the folder together. */
export class RunFolder {
  readonly path: string;
  readonly stage: Stage;
  private readonly folder: ResultsFolder;
  private readonly ownNames: readonly string[];
  private readonly isInTheWay: (entry: string) => boolean;

  constructor(
    network: Network,
    private readonly inputs: Inputs,
    { out, force }: { out?: string; force?: boolean },
  ) {
    this.ownNames = [SUMMARY_FILE, REPORT_FILE, SCENARIO_FILE, ...Object.keys(csvFiles(network))];
    // The very scenario that would be written there is no loss.
    const isSame = (): boolean => toJson(readJson(join(out ?? '', SCENARIO_FILE))) === toJson(inputs.resolved);
    const isOwn = (entry: string): boolean =>
      (this.ownNames.includes(entry) && !(entry === SCENARIO_FILE && isSame())) ||
      CAPTURE.test(entry) ||
      (entry === 'inputs' && Object.keys(inputs.files).length > 0) ||
      (entry === 'video' && network.sessions.some(({ video }) => video !== undefined));
    this.isInTheWay = (entry) => !force && isOwn(entry);
    this.folder = new ResultsFolder({ out, force, hold: true, name: network.name, isOwn });
    this.path = this.folder.path;
    this.stage = this.folder.stage;
    try {
      this.stage.checkRoomFor(this.ownNames);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Asks `goOn` between pieces. If that says no, it writes none of the CSV files, and gives false. */
  async writeSeries(results: Results, goOn: (file: string, bytes: number) => boolean): Promise<boolean> {
    const files = csvFiles(results.network);
    let bytes = 0;
    for (const [name, content] of Object.entries(files)) {
      for (const size of this.stage.writeInSteps(name, content(results))) {
        await nextTurn();
        if (goOn(name, (bytes += size))) continue;
        this.drop(Object.keys(files));
        return false;
      }
    }
    return true;
  }

  drop(names: readonly string[]): void {
    for (const name of names) rmSync(join(this.stage.path, name), { recursive: true, force: true });
  }

  /**
   * Puts the results in place, and says where. Those that are not `whole` do not replace a complete run, and those
   * without their series go into no folder that is meant to have them.
   */
  save(summary: Summary, report: string, whole: boolean): string {
    const { stage, inputs, path } = this;
    stage.write(SCENARIO_FILE, toJson(inputs.resolved));
    for (const [name, bytes] of Object.entries(inputs.files)) stage.write(name, bytes);
    stage.write(REPORT_FILE, report);
    stage.write(SUMMARY_FILE, jsonPieces(summary));
    const goesBeside =
      (!(whole && summary.complete) && earlierSummary(path)?.complete === true) ||
      this.ownNames.some((name) => !existsSync(join(stage.path, name))) ||
      // A run on another machine may have got there first.
      readdirSync(path).some(this.isInTheWay);
    if (goesBeside) return this.moveBeside(placesBeside(path));
    const isResult = (entry: string): boolean =>
      [...this.ownNames, CELLS_FILE, 'inputs', 'video'].includes(entry) || CAPTURE.test(entry);
    stage.commit(earlierExtras(path, isResult));
    return path;
  }

  /** Always last. Without `save`, it leaves the folder as it was found. */
  close(): void {
    this.folder.close();
  }

  private moveBeside([place, ...others]: readonly string[]): string {
    try {
      this.stage.attempt('', () => renameSync(this.stage.path, place));
      return place;
    } catch (error) {
      if (others.length === 0) throw error;
      return this.moveBeside(others);
    }
  }
}
