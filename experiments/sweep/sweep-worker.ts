// A thread of a sweep: the entry point of dist/sweep-worker.js.
import { parentPort } from 'node:worker_threads';
import { RunError } from '../../core/errors.ts';
import { prepareVideo } from '../../media/video-steps.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import { failureText } from '../../runtime/plugin-failure.ts';
import { loadPlugins } from '../../runtime/plugins.ts';
import { openBundle } from '../../scenario/load-scenario.ts';
import { concludeRun } from '../run/conclude-run.ts';
import { runSeries } from '../run/run-series.ts';
import type { Job, Reply } from './sweep-job.ts';

async function run({ bundle, plugins, series }: Job): Promise<Reply> {
  // Loaded anew, so that what a plug-in keeps in its module does not pass from one run to the next.
  const { protocols, digest } = await loadPlugins(plugins.files);
  if (digest !== plugins.digest) throw new RunError('a plug-in was changed while the sweep ran');
  const { network, warnings } = await prepareVideo({ network: openBundle(bundle, protocols), bundle, warnings: [] });
  const results = await concludeRun(network, await new LocalRun(network).finished);
  return { data: { summary: results.summary, series: series ? runSeries(results) : [] }, warnings };
}

parentPort?.on('message', async (job: Job) => {
  parentPort?.postMessage(await run(job).catch((error: unknown) => ({ failure: failureText(error) })));
});
