// The public API. Every plug-in imports it, so the emulator itself is loaded only when a run is asked for.
import type { RunOptions, RunResults } from './experiments/run/api-types.ts';
import type { Summary } from './results/summary.ts';

/**
 * Runs a scenario: a file, a bundled one by name, or data. Bad input rejects with an InputError, and a run that
 * fails with a RunError.
 */
export async function runScenario(scenario: string | object, options: RunOptions = {}): Promise<RunResults> {
  return (await import('./experiments/run/run-scenario.ts')).runScenario(scenario, options);
}

/** Reads the summary of an earlier run, from its folder or its summary.json. */
export async function readSummary(path: string): Promise<Summary> {
  return (await import('./experiments/run/read-summary.ts')).readSummary(path);
}

export { InputError, RunError } from './core/errors.ts';
export type { Problem } from './core/errors.ts';
export type { NatsOptions, RunOptions, RunResults } from './experiments/run/api-types.ts';
export type { HostSeries } from './experiments/run/run-series.ts';
export type {
  CellSummary,
  ExpectationSummary,
  LinkSummary,
  ReceiverSummary,
  SessionSummary,
  Summary,
} from './results/summary.ts';

export { CONTROL_GROUP } from './core/host.ts';
export { Ecn } from './core/packet.ts';
export { param } from './core/param.ts';
export { defineProtocol } from './core/protocol.ts';
export { MILLISECOND, SECOND } from './core/time.ts';
export { defineDashRule } from './protocols/dash/dash.ts';
export type { DashSituation } from './protocols/dash/rules.ts';
export type { Timer } from './core/clock.ts';
export type { Host, ReceiverHost, RunningMachine, SenderHost } from './core/host.ts';
export type { Header, Packet } from './core/packet.ts';
export type { Endpoint, Figures, FlowOutcome, Protocol } from './core/protocol.ts';
export type { Time } from './core/time.ts';
