import type { Problem } from '../../core/errors.ts';
import type { PluginData } from '../../runtime/plugins/plugin-data.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';
import type { SweepRun } from './sweep-run.ts';

/** One run, as it is handed to a thread. */
export interface Job {
  readonly bundle: ScenarioBundle;
  readonly plugins: { readonly files: readonly string[]; readonly digest: string };
  readonly series: boolean;
}

export type RunData = Pick<SweepRun, 'summary' | 'series' | 'curves'>;
/** The warnings are those that only making the run can find. */
export type Reply =
  | { readonly data: RunData; readonly warnings: readonly Problem[]; readonly pluginData: PluginData }
  | { readonly failure: string };
