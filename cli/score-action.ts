import { join } from 'node:path';
import { Contest } from '../experiments/score/contest.ts';
import { legend, scoreTable } from '../experiments/score/score-report.ts';
import { toJson } from '../results/json.ts';
import { REPORT_FILE } from '../results/run-folder.ts';
import { loadPlugins } from '../runtime/plugins/plugins.ts';
import { failIfUnfinished, followSweeps } from './follow-sweeps.ts';
import { progress } from './progress.ts';
import type { SweepFlags } from './sweep-flags.ts';
import { formatTable } from './table.ts';

interface Flags extends SweepFlags {
  readonly seed?: number;
  readonly plugin?: readonly string[];
  readonly json?: boolean;
}

export async function scoreAction(names: readonly string[], flags: Flags): Promise<void> {
  const contest = new Contest(names, await loadPlugins(flags.plugin), { ...flags, onPhase: progress.show });
  const { collection } = contest;
  await followSweeps(collection.sweeps, collection.path, flags.jobs);
  const board = contest.conclude();
  progress.end();
  const { heading, rows } = scoreTable(board);
  const text = `${formatTable([heading, ...rows], 2)}\n${legend(board)}\nReport  ${join(collection.path, REPORT_FILE)}\n`;
  process.stdout.write(flags.json ? toJson(board) : text);
  failIfUnfinished(collection.sweeps);
}
