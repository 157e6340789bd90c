import type { Command } from 'commander';
import type { Hosting, NatsHosting } from '../experiments/run/hosting.ts';
import { DEFAULT_START_SECONDS, EXISTING_SERVER_SECONDS } from '../runtime/nats/patience.ts';
import { checkRunId, randomRunId } from '../runtime/nats/run-id.ts';
import { parseShards, parseWorkers } from '../scenario/placement/shards.ts';
import {
  ACCESS_FLAGS,
  addBusFlags,
  flagOf,
  readAccess,
  readLogLevel,
  readStartSeconds,
  refuseFlag,
  setting,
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
    .option('--no-spawn', 'wait for workers that are started elsewhere with `layercast serve`');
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
    if (flags.nats !== true && !isOn(flags, 'nats')) {
      return refuseUnused(flags, ['shards', 'run', 'start-timeout', 'log-level'], 'it needs --nats or --nats-url');
    }
  }
  const named = setting(flags, 'run');
  if (named === undefined && !spawn) throw refuseFlag('no-spawn', 'it needs --run, the id that the workers are given');
  const run = named === undefined ? randomRunId() : checkRunId(named);
  const lineup = workers === undefined ? parseShards(setting(flags, 'shards')) : { region: workers };
  const timeout = readStartSeconds(flags);
  const startSeconds = timeout ?? DEFAULT_START_SECONDS;
  const serverSeconds = timeout ?? (spawn ? EXISTING_SERVER_SECONDS : DEFAULT_START_SECONDS);
  const logLevel = readLogLevel(flags) ?? (spawn ? 'warn' : 'info');
  return { access, run, lineup, spawn, serverSeconds, startSeconds, logLevel };
}

function isOn(flags: RunFlags, name: string): boolean {
  const text = setting(flags, name) ?? '0';
  if (/^(1|true|yes|0|false|no)$/i.test(text)) return /^[1ty]/i.test(text);
  throw refuseFlag(name, `its variable holds "${text}"; write 1 or 0`);
}

/** A variable may be set for other commands, but a flag that would do nothing is a mistake. */
function refuseUnused(flags: RunFlags, names: readonly string[], message: string): undefined {
  const unused = names.find((name) => flagOf(flags, name) !== undefined);
  if (unused !== undefined) throw refuseFlag(unused, message);
}
