import { InputError, RunError } from '../../core/errors.ts';
import { prepareVideo } from '../../media/video-steps.ts';
import { RunFolder } from '../../results/run-folder.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import { DEFAULT_START_SECONDS, EXISTING_SERVER_SECONDS } from '../../runtime/nats/patience.ts';
import { randomRunId } from '../../runtime/nats/run-id.ts';
import { failureText } from '../../runtime/plugin-failure.ts';
import { checkProtocols } from '../../runtime/plugin-protocols.ts';
import { loadPlugins, type Plugins } from '../../runtime/plugins.ts';
import type { RunHandle } from '../../runtime/run-handle.ts';
import { spelled } from '../../scenario/input/apply-change.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { parseShards } from '../../scenario/placement.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { NatsOptions, RunOptions, RunResults } from './api-types.ts';
import { checkOptions } from './check-options.ts';
import { concludeRun } from './conclude-run.ts';
import { refuseGateway } from './refuse-gateway.ts';
import { runSeries } from './run-series.ts';

async function startOnNats(scenario: Scenario, options: NatsOptions, plugins: Plugins): Promise<RunHandle> {
  const [{ Conductor }, { createLog }, { parseServerUrls }] = await Promise.all([
    import('../../runtime/nats/conductor/conductor.ts'),
    import('../../runtime/nats/log.ts'),
    import('../../runtime/nats/bus/server-access.ts'),
  ]);
  const { url, token, shards = {} } = options;
  const run = randomRunId();
  const counts = Object.entries(shards).flatMap(([role, count]) => (count === undefined ? [] : `${role}=${count}`));
  return new Conductor(
    scenario,
    {},
    {
      access: url === undefined ? undefined : { urls: parseServerUrls(url), token },
      run,
      shards: parseShards(counts.join()),
      spawn: true,
      serverSeconds: EXISTING_SERVER_SECONDS,
      startSeconds: DEFAULT_START_SECONDS,
      plugins,
      log: createLog('warn', run, 'conductor'),
    },
  );
}

export async function runScenario(source: string | object, options: RunOptions): Promise<RunResults> {
  checkOptions(options);
  const { seed, inputFolder, protocols = [], nats, signal } = options;
  if (nats && protocols.length > 0) {
    throw new InputError('NATS workers are other processes, and load a protocol from its file; name that in "plugins"');
  }
  const plugins = await loadPlugins(options.plugins);
  const set = Object.entries(options.set ?? {}).flatMap(([path, value]) =>
    value === undefined ? [] : `${path}=${spelled(value)}`,
  );
  const own = [...plugins.protocols, ...checkProtocols(protocols, 'protocols', plugins.protocols)];
  const loaded = loadScenario(source, { seed, set, folder: inputFolder, protocols: own });
  refuseGateway(loaded.network);
  const folder = options.out === undefined ? undefined : new RunFolder(loaded, options);
  let handle: RunHandle | undefined;
  const stop = (): void => handle?.stop();
  signal?.addEventListener('abort', stop);
  try {
    const scenario = await prepareVideo(loaded);
    const { network } = scenario;
    handle = nats ? await startOnNats(scenario, nats === true ? {} : nats, plugins) : new LocalRun(network);
    if (signal?.aborted) stop();
    const outcome = await handle.finished;
    const results = await concludeRun(network, outcome, folder && { folder, loaded });
    return { summary: results.summary, series: runSeries(results), warnings: scenario.warnings };
  } catch (error) {
    throw error instanceof RunError ? new RunError(failureText(error), { cause: error.cause }) : error;
  } finally {
    signal?.removeEventListener('abort', stop);
    folder?.abandon();
  }
}
