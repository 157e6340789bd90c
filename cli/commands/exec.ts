import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { formatTime, readTime } from '../../core/units.ts';
import type { Attachment, RunSite } from '../../experiments/run/attachment.ts';
import { performRun } from '../../experiments/run/perform-run.ts';
import { hasFailedExpectation } from '../../results/expectations.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { readCongestionControls, refusedCongestionControls } from '../../runtime/programs/congestion-controls.ts';
import type { Job, Plan } from '../../runtime/programs/messages.ts';
import type { Programs } from '../../runtime/programs/programs.ts';
import { hostsNamed } from '../../scenario/network/add-programs.ts';
import { describeResults } from '../describe-results.ts';
import { Exit } from '../exit.ts';
import { gatewayFeature } from '../features/gateway.ts';
import { inspectFeature } from '../features/inspect.ts';
import { liveFeature } from '../features/live.ts';
import { pcapFeature } from '../features/pcap.ts';
import { Interruption } from '../interruption.ts';
import { say, warn } from '../messages.ts';
import type { RunFeature, RunFlags } from '../run-feature.ts';
import { addScenarioFlags, openScenario, type ScenarioFlags } from '../scenario-flags.ts';

const FEATURES: readonly RunFeature[] = [liveFeature, inspectFeature, pcapFeature, gatewayFeature];

const DEFAULT_GRACE: Time = 2 * SECOND;
const LONGEST_GRACE: Time = 3600 * SECOND;

interface Assignment {
  readonly host: string;
  readonly command: string;
}

type Flags = RunFlags & ScenarioFlags & { on: readonly Assignment[]; grace?: Time; out?: string; force?: boolean };

const EXAMPLES = `
The commands start in order. The run ends when the last one does, with its status.

Examples:
  layercast exec cellular --on phone=bash
  layercast exec cellular --on 'server=iperf3 -s' --on 'phone=iperf3 -R -c server'`;

export function addExecCommand(program: Command): void {
  const command = addScenarioFlags(program.command('exec').description("run real programs on a scenario's hosts"))
    .requiredOption('--on <host=command>', 'run a command on a host, or on each of a group; may be repeated', readOn)
    .option(
      '--grace <time>',
      `how long the other commands get to end after the last (default: ${formatTime(DEFAULT_GRACE)})`,
      readGrace,
    )
    .option('--out <dir>', 'where the results go (default: a new folder in layercast-results/)')
    .option('--force', 'replace earlier results in --out');
  for (const feature of FEATURES) feature.addFlags(command);
  command.options.find(({ long }) => long === '--live-paused')?.hideHelp();
  command.allowExcessArguments().addHelpText('after', EXAMPLES).action(exec);
}

function readOn(text: string, earlier: readonly Assignment[] = []): Assignment[] {
  const [, host = '', command = ''] = /^([^=]*)=(.*)$/s.exec(text)?.map((part) => part.trim()) ?? [];
  if (host === '' || command === '')
    throw new InvalidArgumentError("Give a host and a command, as in 'server=iperf3 -s'.");
  return [...earlier, { host, command }];
}

function readGrace(text: string): Time {
  const reading = readTime(text);
  if ('value' in reading && reading.value >= 0 && reading.value <= LONGEST_GRACE) return reading.value;
  throw new InvalidArgumentError('Give a time of up to an hour, with its unit, such as 10s.');
}

async function exec(source: string, flags: Flags, { args }: Command): Promise<void> {
  if (args.length > 1)
    throw new InputError(`"${args[1]}" belongs to no flag; quote a command, as in --on 'laptop=ping server'`);
  if (flags.livePaused) throw new InputError('real programs cannot be paused; remove --live-paused');
  const { scenario, plugins } = await openScenario(
    source,
    flags,
    flags.on.map(({ host }) => host),
  );
  const plan = await planFor(scenario.network, flags);
  const kernel = readCongestionControls();
  if (kernel)
    warn(
      refusedCongestionControls(
        flags.on.map(({ command }) => command),
        kernel,
      ),
    );
  const hasTerminal = plan.jobs.at(-1)?.streams === 'terminal';
  const tell = (message: string): void => {
    warn([{ message }]);
    // The command's terminal has made the real one raw.
    if (hasTerminal && isatty(2)) process.stderr.write('\r');
  };

  let programs: Programs | undefined;
  const beforeStart = new AbortController();
  const { signal } = new Interruption();
  signal.addEventListener('abort', () => (programs ? programs.interrupt(signal.reason) : beforeStart.abort()));
  process.on('SIGWINCH', () => programs?.resize());
  const attachPrograms = async ({ scenario: { network } }: RunSite): Promise<Attachment> => {
    const opened = await (await import('../../runtime/programs/programs.ts')).Programs.open(network, plan, tell);
    return {
      speed: 1,
      paused: true,
      begin: (run) => void (beforeStart.signal.aborted || (programs = opened).begin(run)),
      observe: (observation) => opened.observe(observation),
      end(results, folder) {
        warn(opened.warnings(results).map((message) => ({ message })));
        // Standard output is the last command's.
        say(`\n${describeResults(results)}Report  ${join(folder, REPORT_FILE)}`);
      },
      close: () => opened.close(),
    };
  };

  const features = FEATURES.map(
    (feature) => (site: RunSite) => feature.attach({ ...site, flags: { ...flags, realtime: true } }),
  );
  const { results } = await performRun(scenario, {
    hosting: { plugins, threads: 1 },
    output: { out: flags.out, force: flags.force, attach: [...features, attachPrograms] },
    signal: beforeStart.signal,
    onWarnings: warn,
  });
  if (programs === undefined) throw new RunError('stopped before the commands began');
  if (programs.failure !== undefined) throw programs.failure;
  process.exitCode = programs.status || (hasFailedExpectation(results.summary) ? Exit.unexpected : 0);
}

async function planFor({ nodes }: Network, { on: assignments, grace = DEFAULT_GRACE }: Flags): Promise<Plan> {
  const { findHelpers } = await import('../../runtime/programs/requirements.ts');
  const mayRead = !isatty(0) || isInForeground();
  const jobs = assignments.map(({ host, command }, index): Job => {
    const hosts = hostsNamed(nodes, host).map((node) => ({ node, name: nodes[node].name }));
    if (index < assignments.length - 1) return { command, hosts, streams: 'labelled-stderr' };
    if (hosts.length > 1) return { command, hosts, streams: 'labelled-stdout' };
    return { command, hosts, streams: isatty(0) && isatty(1) && mayRead ? 'terminal' : 'own' };
  });
  const names = nodes.flatMap(({ id, name, role }) => (role === 'router' ? [] : { node: id, name }));
  return { jobs, names, mayRead, grace, helpers: findHelpers(jobs.at(-1)?.streams === 'terminal') };
}

/** A job in the background must leave the keyboard to its shell. */
function isInForeground(): boolean {
  if (process.platform !== 'linux') return true;
  const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'latin1')
    .replace(/^.*\) /s, '')
    .split(' ');
  return foreground === group || foreground === '-1';
}
