import { InputError, RunError } from '../../core/errors.ts';
import { parseServerUrls } from '../../runtime/nats/bus/server-access.ts';
import { DEFAULT_TIMEOUTS, EXISTING_SERVER_SECONDS } from '../../runtime/nats/timeouts.ts';
import { randomRunId } from '../../runtime/nats/run-id.ts';
import { failureText } from '../../runtime/plugins/failure.ts';
import { admitProtocols } from '../../runtime/plugins/admit-protocols.ts';
import { shareProcess } from '../../runtime/plugins/rule-monitor.ts';
import { loadPlugins } from '../../runtime/plugins/plugins.ts';
import { spelled } from '../../scenario/input/apply-change.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { parseShards } from '../../scenario/placement/shards.ts';
import type { NatsOptions, RunOptions, RunResults } from './api-types.ts';
import { checkOptions } from './check-options.ts';
import type { NatsHosting } from './nats-backend.ts';
import { performRun } from './perform-run.ts';
import { refuseGateway } from './refuse-gateway.ts';
import { runSeries } from './run-series.ts';

function natsHosting({ url, token, shards = {}, attempts }: NatsOptions, workers: number | undefined): NatsHosting {
  const counts = Object.entries(shards).flatMap(([role, count]) => (count === undefined ? [] : `${role}=${count}`));
  return {
    access: url === undefined ? undefined : { urls: parseServerUrls(url), token },
    run: randomRunId(),
    workerCounts: workers === undefined ? parseShards(counts.join()) : { region: workers },
    spawn: true,
    replaceable: false,
    attempts,
    serverSeconds: EXISTING_SERVER_SECONDS,
    timeouts: DEFAULT_TIMEOUTS,
    logLevel: 'warn',
  };
}

export async function runScenario(source: string | object, options: RunOptions): Promise<RunResults> {
  checkOptions(options);
  const { seed, inputFolder, protocols = [], nats, workers, out, force, signal } = options;
  if (nats && protocols.length > 0) {
    throw new InputError('NATS workers are other processes, and load a protocol from its file; name that in "plugins"');
  }
  if ((workers ?? 1) > 1 && protocols.length > 0) {
    throw new InputError('each worker is a thread that loads a protocol from its file; name that in "plugins"');
  }
  if (workers !== undefined && typeof nats === 'object' && nats.shards !== undefined) {
    throw new InputError('"workers" splits a run into regions, and "nats.shards" by role; give one of them');
  }
  shareProcess();
  const plugins = await loadPlugins(options.plugins);
  const set = Object.entries(options.set ?? {}).flatMap(([path, value]) =>
    value === undefined ? [] : `${path}=${spelled(value)}`,
  );
  const own = [...plugins.protocols, ...admitProtocols(protocols, 'protocols', plugins.protocols)];
  const loaded = loadScenario(source, { seed, set, folder: inputFolder, protocols: own });
  refuseGateway(loaded.network);
  const warnings = [...loaded.warnings];
  try {
    const { results } = await performRun(loaded, {
      hosting: { plugins, threads: workers, nats: nats ? natsHosting(nats === true ? {} : nats, workers) : undefined },
      output: out === undefined ? undefined : { out, force },
      signal,
      onWarnings: (found) => warnings.push(...found),
    });
    return { summary: results.summary, series: runSeries(results), warnings };
  } catch (error) {
    throw error instanceof RunError ? new RunError(failureText(error), { cause: error.cause }) : error;
  }
}
