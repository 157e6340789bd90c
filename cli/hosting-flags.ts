import type { Command } from 'commander';
import type { NatsHosting } from '../experiments/run/nats-backend.ts';
import type { Hosting } from '../experiments/run/hosting.ts';
import { DEFAULT_ATTEMPTS, EXISTING_SERVER_SECONDS, timeoutsFrom } from '../runtime/nats/timeouts.ts';
import { checkRunId, randomRunId } from '../runtime/nats/run-id.ts';
import { parseShards, parseWorkers } from '../scenario/placement/shards.ts';
import {
  ACCESS_FLAGS,
  addBusFlags,
  flagOf,
  isOn,
  readAccess,
  readLogLevel,
  readTimeouts,
  refuseFlag,
  setting,
  TIMEOUT_FLAGS,
} from './bus-flags.ts';
import type { RunFlags } from './run-feature.ts';

export function addHostingFlags(command: Command): void {
  command
    .option(
      '--workers <count>',
      'regions to split the network into: threads (default: as many as gain), or processes with --nats',
    )
    .option('--nats', 'run the workers as separate processes, with a NATS server on a free loopback port')
    .option(
      '--shards <counts>',
      'split by role, with workers for each, such as router=2,receiver=4 (default: one each)',
    )
    .option('--no-spawn', 'wait for workers that are started elsewhere with `layercast serve`')
    .option(
      '--attempts <count>',
      `how often a run over NATS may start, if it loses a process (default: ${DEFAULT_ATTEMPTS})`,
    );
  addBusFlags(command);
}

/** Bad flags are an InputError. */
export function chooseHosting(flags: RunFlags): Omit<Hosting, 'plugins'> {
  // Of a flag and the other's variable, the flag wins.
  const count = flags.shards === undefined ? setting(flags, 'workers') : (flags.workers as string | undefined);
  const workers = count === undefined ? undefined : parseWorkers(count);
  const nats = chooseNats(flags, workers);
  if (nats && workers && (flags.shards ?? (flags.workers ? undefined : setting(flags, 'shards'))) !== undefined) {
    throw refuseFlag('workers', 'it splits a run into regions, and --shards by role; give one of them');
  }
  return { threads: workers, nats };
}

/** Undefined for a run in one process. */
function chooseNats(flags: RunFlags, workers: number | undefined): NatsHosting | undefined {
  const access = readAccess(flags);
  const spawn = flags.spawn !== false && !isOn(flags, 'no-spawn');
  if (access === undefined) {
    if (!spawn) throw refuseFlag('no-spawn', 'it needs --nats-url, the server on which the workers wait');
    refuseUnused(flags, ACCESS_FLAGS, 'it needs --nats-url');
    if (!isOn(flags, 'nats')) {
      const names = ['shards', 'run', 'attempts', 'replaceable', ...TIMEOUT_FLAGS, 'log-level'];
      return refuseUnused(flags, names, 'it needs --nats or --nats-url');
    }
  }
  const named = setting(flags, 'run');
  if (named === undefined && !spawn) throw refuseFlag('no-spawn', 'it needs --run, the id that the workers are given');
  const run = named === undefined ? randomRunId() : checkRunId(named);
  const workerCounts = workers === undefined ? parseShards(setting(flags, 'shards')) : { region: workers };
  const given = readTimeouts(flags);
  const timeouts = timeoutsFrom(given);
  const serverSeconds = given.start ?? (spawn ? EXISTING_SERVER_SECONDS : timeouts.start);
  const logLevel = readLogLevel(flags) ?? (spawn ? 'warn' : 'info');
  const [attempts, replaceable] = [readAttempts(flags), isOn(flags, 'replaceable')];
  return { access, run, workerCounts, spawn, replaceable, attempts, serverSeconds, timeouts, logLevel };
}

function readAttempts(flags: RunFlags): number | undefined {
  const text = setting(flags, 'attempts');
  if (text === undefined) return undefined;
  if (/^\s*\d{1,9}\s*$/.test(text) && Number(text) >= 1) return Number(text);
  throw refuseFlag('attempts', `"${text}" is not a count of attempts; write a whole number, 1 or more`);
}

/** A variable may be set for other commands, but a flag that would do nothing is a mistake. */
function refuseUnused(flags: RunFlags, names: readonly string[], message: string): undefined {
  const unused = names.find((name) => flagOf(flags, name) !== undefined);
  if (unused !== undefined) throw refuseFlag(unused, message);
}
