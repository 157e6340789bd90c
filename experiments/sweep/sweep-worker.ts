// A thread of a sweep: the entry point of dist/sweep-worker.js.
import { parentPort } from 'node:worker_threads';
import { type Problem, RunError } from '../../core/errors.ts';
import { pluginDataSoFar } from '../../runtime/plugins/plugin-data.ts';
import { failureText } from '../../runtime/plugins/failure.ts';
import { loadPlugins } from '../../runtime/plugins/plugins.ts';
import { openBundle } from '../../scenario/load-scenario.ts';
import { performRun } from '../run/perform-run.ts';
import { runSeries } from '../run/run-series.ts';
import { sessionCurves } from './session-curves.ts';
import type { Job, Reply } from './sweep-job.ts';

async function run({ bundle, plugins: planned, series }: Job): Promise<Reply> {
  // Loaded anew, so that what a plug-in keeps in its module does not pass from one run to the next.
  const plugins = await loadPlugins(planned.files);
  if (plugins.digest !== planned.digest) throw new RunError('a plug-in was changed while the sweep ran');
  const warnings: Problem[] = [];
  const { results } = await performRun(
    { network: openBundle(bundle, plugins.protocols), bundle, warnings: [] },
    { hosting: { plugins, threads: 1 }, onWarnings: (found) => warnings.push(...found) },
  );
  return {
    data: { summary: results.summary, series: series ? runSeries(results) : [], curves: sessionCurves(results) },
    warnings,
    pluginData: pluginDataSoFar(),
  };
}

parentPort?.on('message', async (job: Job) => {
  parentPort?.postMessage(await run(job).catch((error: unknown) => ({ failure: failureText(error) })));
});
