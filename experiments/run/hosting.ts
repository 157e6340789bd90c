import { LocalRun } from '../../runtime/local-run.ts';
import type { NatsSettings } from '../../runtime/nats/conductor/venue.ts';
import type { Plugins } from '../../runtime/plugins.ts';
import type { RunHandle, RunSettings } from '../../runtime/run-handle.ts';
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
}

/** The one place that chooses how a run is hosted. */
export async function startRun(
  scenario: Scenario,
  settings: RunSettings,
  { plugins, nats }: Hosting,
): Promise<RunHandle> {
  if (nats === undefined) return new LocalRun(scenario.network, settings);
  const [{ Conductor }, { createLog }] = await Promise.all([
    import('../../runtime/nats/conductor/conductor.ts'),
    import('../../runtime/nats/log.ts'),
  ]);
  return new Conductor(scenario, settings, { ...nats, plugins, log: createLog(nats.logLevel, nats.run, 'conductor') });
}
