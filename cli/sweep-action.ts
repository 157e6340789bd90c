import { join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { meansTable, shownGroups } from '../experiments/sweep/means-table.ts';
import { verdictsTable } from '../experiments/sweep/sweep-expectations.ts';
import { openSweep } from '../experiments/sweep/sweep-file.ts';
import { SweepFolder } from '../experiments/sweep/sweep-folder.ts';
import type { SessionMeans } from '../experiments/sweep/sweep-means.ts';
import { planSweep } from '../experiments/sweep/sweep-plan.ts';
import { SweepState } from '../experiments/sweep/sweep-state.ts';
import { amended, quickVersion } from '../experiments/sweep/sweep.ts';
import { readVaryFlags } from '../experiments/sweep/vary-flags.ts';
import { writeSweep } from '../experiments/sweep/write-sweep.ts';
import { REPORT_FILE } from '../results/run-folder.ts';
import { loadPlugins } from '../runtime/plugins/plugins.ts';
import { Exit } from './exit.ts';
import { failIfUnfinished, followSweeps } from './follow-sweeps.ts';
import { warn } from './messages.ts';
import { progress } from './progress.ts';
import type { SweepFlags } from './sweep-flags.ts';
import { formatTable } from './table.ts';

interface Flags extends SweepFlags {
  readonly vary?: readonly string[];
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
  readonly series?: boolean;
}

const MOST_PRINTED_ROWS = 40;

/** `file` has all `total` rows. */
function tableText({ heading, rows, textColumns }: ReturnType<typeof meansTable>, total: number, file: string): string {
  const more = total > rows.length ? `… and ${total - rows.length} more in ${file}\n` : '';
  return rows.length > 0 ? `${formatTable([heading, ...rows], textColumns)}${more}\n` : '';
}

export async function sweepAction(source: string, flags: Flags): Promise<void> {
  const set = (flags.set ?? []).map((text) => ({ text, place: { source: `--set ${text}` } }));
  const vary = readVaryFlags(flags.vary ?? []);
  const whole = openSweep(source);
  if (flags.quick && !whole.quick) {
    throw new InputError(`--quick needs a sweep file with a "quick" section, and ${source} has none`);
  }
  const sized = flags.quick ? quickVersion(whole) : whole;
  const sweep = amended(sized, { set, vary, seeds: flags.seeds, series: flags.series });
  const plan = planSweep(sweep, await loadPlugins(flags.plugin), progress.show);
  warn(plan.warnings);
  const state = new SweepState(plan, new SweepFolder(plan, flags), progress.show);
  await followSweeps([state], state.folder.path, flags.jobs);

  const { means, links, verdicts } = writeSweep(state);
  const printed = (all: readonly SessionMeans[], file: string): string =>
    tableText(meansTable(sweep.vary, all.slice(0, MOST_PRINTED_ROWS)), all.length, file);
  const sessions = means.filter(({ group }) => group === undefined).sort((a, b) => a.index - b.index);
  const { heading, rows, textColumns } = verdictsTable(verdicts);
  const tables = [
    printed(sessions, 'means.csv'),
    printed(shownGroups(means), 'groups.csv'),
    tableText({ ...links, rows: links.rows.slice(0, MOST_PRINTED_ROWS) }, links.rows.length, 'links.csv'),
    rows.length > 0 ? `${formatTable([heading, ...rows], textColumns)}\n` : '',
  ];
  progress.end();
  process.stdout.write(`${tables.join('')}Report  ${join(state.folder.path, REPORT_FILE)}\n`);
  failIfUnfinished([state]);
  if (verdicts.some(([, { holds }]) => !holds)) process.exitCode = Exit.unexpected;
}
