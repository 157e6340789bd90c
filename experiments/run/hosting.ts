import { availableParallelism } from 'node:os';
import type { Problem } from '../../core/errors.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import type { NatsSettings } from '../../runtime/nats/conductor/nats-crew.ts';
import type { Plugins } from '../../runtime/plugins.ts';
import type { RunHandle, RunSettings } from '../../runtime/run-handle.ts';
import { placeRegions, placeWorkers, regionsThatPay } from '../../scenario/placement/choose-placement.ts';
import type { Scenario } from '../../scenario/scenario.ts';

export interface NatsHosting extends Omit<NatsSettings, 'plugins' | 'log'> {
  readonly logLevel: string;
}

/** Where a run's actors live. None of it changes the result. */
export interface Hosting {
  /** For workers to load. */
  readonly plugins: Plugins;
  /** Without it, the run stays in this process. */
  readonly nats?: NatsHosting;
  /** How many regions to run in this process. Without it, the run chooses. */
  readonly threads?: number;
}

type Warn = (warnings: readonly Problem[]) => void;

/** The one place that chooses how a run is hosted. */
export function startRun(scenario: Scenario, settings: RunSettings, hosting: Hosting, warn: Warn): Promise<RunHandle> {
  const { plugins, nats } = hosting;
  return nats ? overNats(scenario, settings, plugins, nats, warn) : onThreads(scenario, settings, hosting, warn);
}

async function onThreads(
  scenario: Scenario,
  settings: RunSettings,
  { plugins, threads }: Hosting,
  warn: Warn,
): Promise<RunHandle> {
  const { network } = scenario;
  // A plug-in may count on being loaded once, and a run that is held back gains nothing.
  const mayChoose =
    network.sessions.every(({ protocol }) => BUILT_IN_PROTOCOLS.includes(protocol)) &&
    (settings.speed ?? Infinity) === Infinity;
  let placement = threads === undefined && mayChoose ? regionsThatPay(network, availableParallelism()) : undefined;
  if (threads !== undefined && threads > 1) placement = placeRegions(network, threads, 'threads', warn);
  if (placement === undefined || placement.workers === 1) return new LocalRun(network, settings);
  const [{ Conductor }, { ThreadCrew }] = await Promise.all([
    import('../../runtime/spread/conductor.ts'),
    import('../../runtime/threads/thread-crew.ts'),
  ]);
  return new Conductor(scenario, settings, placement, new ThreadCrew(network, plugins));
}

async function overNats(
  scenario: Scenario,
  settings: RunSettings,
  plugins: Plugins,
  nats: NatsHosting,
  warn: Warn,
): Promise<RunHandle> {
  const placement = placeWorkers(scenario.network, nats.lineup, warn);
  // Workers that are started elsewhere all come, whether or not there is a region for each.
  const lineup = 'region' in nats.lineup && nats.spawn ? { region: placement.workers } : nats.lineup;
  const [{ Conductor }, { NatsCrew }, { createLog }] = await Promise.all([
    import('../../runtime/spread/conductor.ts'),
    import('../../runtime/nats/conductor/nats-crew.ts'),
    import('../../runtime/nats/log.ts'),
  ]);
  const log = createLog(nats.logLevel, nats.run, 'conductor');
  return new Conductor(scenario, settings, placement, new NatsCrew({ ...nats, lineup, plugins, log }));
}
