import { availableParallelism } from 'node:os';
import { messageOf } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import type { Plugins } from '../../runtime/plugins/plugins.ts';
import type { RunHandle, RunSettings } from '../../runtime/run-handle.ts';
import { placeRegions, regionsThatPay } from '../../scenario/placement/choose-placement.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { Backend, Warn } from './backend.ts';
import type { NatsHosting } from './nats-backend.ts';

/** Where a run's actors live. None of it changes the result. */
export interface Hosting {
  /** For workers to load. */
  readonly plugins: Plugins;
  /** Without it, the run stays in this process. */
  readonly nats?: NatsHosting;
  /** How many regions to run in this process. Without it, the run chooses. */
  readonly threads?: number;
}

/** The one place that chooses how a run is hosted. */
export async function openBackend(network: Network, hosting: Hosting, warn: Warn): Promise<Backend> {
  const { plugins, nats } = hosting;
  if (nats) return (await import('./nats-backend.ts')).openNatsBackend(network, nats, plugins, warn);
  return { start: (scenario, settings) => onThreads(scenario, settings, hosting, warn) };
}

/** Whether a platform is ending this conductor, and will start another. */
export function isEvicted({ nats }: Pick<Hosting, 'nats'>, signal: AbortSignal | undefined): boolean {
  return nats?.replaceable === true && signal?.reason === 'SIGTERM';
}

/** For a run that fails before it has a scenario. A platform's workers would go on waiting for it. */
export async function cancelRun({ nats }: Pick<Hosting, 'nats'>, error: unknown): Promise<void> {
  if (nats?.replaceable && !nats.spawn)
    await (await import('./nats-backend.ts')).releaseWorkers(nats, messageOf(error));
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
  const [{ Conductor }, { ThreadPool }] = await Promise.all([
    import('../../runtime/spread/conductor.ts'),
    import('../../runtime/threads/thread-pool.ts'),
  ]);
  return new Conductor(scenario, settings, placement, new ThreadPool(network, plugins));
}
