import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { timeoutsFrom } from '../../runtime/nats/timeouts.ts';
import { checkRunId } from '../../runtime/nats/run-id.ts';
import { endWithParent, tellParent } from '../../runtime/nats/worker/parent.ts';
import { failureText } from '../../runtime/plugins/failure.ts';
import { loadPlugins } from '../../runtime/plugins/plugins.ts';
import { MAX_WORKERS, WORKER_ROLES, type WorkerRole } from '../../scenario/placement/shards.ts';
import { addBusFlags, isOn, readAccess, readLogLevel, readTimeouts, refuseFlag, setting } from '../bus-flags.ts';
import { EVICTED, Interruption } from '../interruption.ts';
import { say } from '../messages.ts';
import type { RunFlags } from '../run-feature.ts';
import { collect } from '../scenario-flags.ts';

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('be one worker of a run over NATS')
    .argument('[role]', WORKER_ROLES.join(', '))
    .option('--shard <index>', "which of the role's shards, from 0 (default: JOB_COMPLETION_INDEX, or 0)")
    .option('--plugin <file>', 'a protocol of your own, as the conductor has it', collect);
  addBusFlags(command);
  command
    .addHelpText(
      'after',
      `
The role and each flag also come from a variable: LAYERCAST_ROLE, LAYERCAST_NATS_URL and so on.

Example:
  layercast serve router --nats-url nats://127.0.0.1:4222 --run trial --shard 0`,
    )
    .action((role: string | undefined, flags: RunFlags) => serveShard({ ...flags, role }));
}

async function serveShard(flags: RunFlags): Promise<void> {
  const role = readRole(flags);
  const shard = readShard(flags);
  const access = readAccess(flags);
  const named = setting(flags, 'run');
  if (access === undefined) throw refuseFlag('nats-url', 'a worker needs its server, such as nats://127.0.0.1:4222');
  if (named === undefined) throw refuseFlag('run', 'a worker needs the id that its conductor is given');
  const run = checkRunId(named);
  const timeouts = timeoutsFrom(readTimeouts(flags));
  const replaceable = isOn(flags, 'replaceable');
  const logLevel = readLogLevel(flags) ?? 'info';
  const parent = Number(setting(flags, 'parent-session')) || undefined;

  const { signal } = new Interruption();
  const leaveParent = parent === undefined ? undefined : endWithParent(`${role}-${shard}`);

  const [{ serve, Eviction, SharedFailure }, { createLog }] = await Promise.all([
    import('../../runtime/nats/worker/worker.ts'),
    import('../../runtime/nats/log.ts'),
  ]);
  try {
    const plugins = await loadPlugins([flags.plugin ?? setting(flags, 'plugin') ?? []].flat() as string[]);
    const log = createLog(logLevel, run, `${role}-${shard}`);
    await serve({ access, run, role, shard, timeouts, replaceable, plugins, log, signal, parent });
  } catch (error) {
    const isOver = error instanceof SharedFailure;
    const isEvicted = error instanceof Eviction;
    if (!isOver && !isEvicted && (parent === undefined || !tellParent(failureText(error)))) throw error;
    // A parent shares this terminal, and says it once for all.
    if (parent === undefined) say(`${isEvicted ? '' : 'error: '}${failureText(error)}`);
    // A platform restarts a worker that fails, and a run that is over has no use for that.
    process.exitCode = isEvicted ? EVICTED : isOver && replaceable ? 0 : 1;
  } finally {
    leaveParent?.();
  }
}

function readRole(flags: RunFlags): WorkerRole {
  const role = setting(flags, 'role')?.toLowerCase();
  const known = WORKER_ROLES.find((name) => name === role);
  if (known !== undefined) return known;
  const problem = role === undefined ? 'a worker needs a role' : `there is no role "${role}"`;
  throw new InputError(`${problem}; use ${WORKER_ROLES.join(', ')}`);
}

function readShard(flags: RunFlags): number {
  const text = setting(flags, 'shard') ?? (process.env.JOB_COMPLETION_INDEX || '0');
  if (/^\d+$/.test(text) && Number(text) < MAX_WORKERS) return Number(text);
  throw refuseFlag('shard', `"${text}" is not a shard; write a whole number from 0 to ${MAX_WORKERS - 1}`);
}
