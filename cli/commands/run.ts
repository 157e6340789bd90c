import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf, RunError } from '../../core/errors.ts';
import type { Attachment, RunSite } from '../../experiments/run/attachment.ts';
import type { Conclusion } from '../../experiments/run/conclude-run.ts';
import { cancelRun, isEvicted } from '../../experiments/run/hosting.ts';
import { performRun } from '../../experiments/run/perform-run.ts';
import { hasFailedExpectation } from '../../results/expectations.ts';
import { jsonPieces } from '../../results/json.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { describeResults } from '../describe-results.ts';
import { Exit } from '../exit.ts';
import { gatewayFeature } from '../features/gateway.ts';
import { inspectFeature } from '../features/inspect.ts';
import { liveFeature } from '../features/live.ts';
import { pcapFeature } from '../features/pcap.ts';
import { EVICTED, Interruption } from '../interruption.ts';
import { say, warn } from '../messages.ts';
import { addHostingFlags, chooseHosting } from '../hosting-flags.ts';
import { progress } from '../progress.ts';
import type { RunFeature, RunFlags } from '../run-feature.ts';
import { addScenarioFlags, openScenario, type ScenarioFlags } from '../scenario-flags.ts';
import type { openSweepRun } from '../sweep-run.ts';
import { piecesOf } from '../../results/write-atomically.ts';

const FEATURES: readonly RunFeature[] = [liveFeature, inspectFeature, pcapFeature, gatewayFeature];

type Flags = RunFlags &
  ScenarioFlags & {
    out?: string;
    force?: boolean;
    json?: boolean;
    realtime?: boolean;
    speed?: number;
    sweepRun?: number;
  };

const EXAMPLES = `
Examples:
  layercast run demo
  layercast run campus.yaml --seed 7 --set links.1.bandwidth=2Mbps --out results/campus
  layercast run results/my-sweep --sweep-run 12
  layercast run demo --nats --workers 2
  layercast run demo --nats --shards router=2,receiver=4`;

export function addRunCommand(program: Command): void {
  const command = addScenarioFlags(program.command('run').description('run a scenario and write its results'))
    .option('--sweep-run <n>', 'repeat run N of the sweep whose folder is given in place of a scenario', readRunNumber)
    .option('--out <dir>', 'where the results go (default: a new folder in layercast-results/)')
    .option('--force', 'replace earlier results in --out')
    .option('--json', 'print only the summary, as JSON')
    .option('--realtime', 'hold the run back to the wall clock')
    .option('--speed <factor>', 'hold it back to this many times the wall clock, or "max"', readSpeed);
  addHostingFlags(command);
  for (const feature of FEATURES) feature.addFlags(command);
  command.addHelpText('after', EXAMPLES).action(run);
}

function readSpeed(text: string): number {
  const speed = text === 'max' ? Infinity : Number(text);
  if (!(speed > 0)) throw new InvalidArgumentError('A speed is a number above 0, such as 10, or "max".');
  return speed;
}

function readRunNumber(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("A run's number is one from runs.csv, such as 12.");
  return Number(text);
}

async function open(source: string, flags: Flags): ReturnType<typeof openSweepRun> {
  if (flags.sweepRun === undefined) return openScenario(source, flags);
  return (await import('../sweep-run.ts')).openSweepRun(source, flags.sweepRun, flags);
}

async function run(source: string, flags: Flags): Promise<void> {
  const hosting = chooseHosting(flags);
  const { scenario, plugins, digest } = await open(source, flags).catch(async (error) => {
    await cancelRun(hosting, error);
    throw error;
  });
  const terminal: Attachment = {
    speed: flags.speed ?? (flags.realtime ? 1 : undefined),
    end(results, folder) {
      progress.end();
      const report = join(folder, REPORT_FILE);
      const output = flags.json ? jsonPieces(results.summary) : `${describeResults(results)}Report  ${report}\n`;
      for (const chunk of piecesOf(output)) process.stdout.write(chunk);
    },
  };
  const features = FEATURES.map((feature) => (site: RunSite) => feature.attach({ ...site, flags }));
  const { signal } = new Interruption();
  try {
    const conclusion = await performRun(scenario, {
      hosting: { ...hosting, plugins },
      output: { out: flags.out, force: flags.force, attach: [async () => terminal, ...features] },
      signal,
      onWarnings: warn,
      onPhase: progress.show,
    });
    if (!conclusion.results.summary.complete) throw new RunError(describeStop(conclusion));
    if (digest !== undefined && digest !== conclusion.results.summary.digest) {
      warn([
        { source, message: `the digest is not that of run ${flags.sweepRun}; Layercast or a plug-in has changed` },
      ]);
    }
    if (hasFailedExpectation(conclusion.results.summary)) process.exitCode = Exit.unexpected;
  } catch (error) {
    if (!isEvicted(hosting, signal)) throw error;
    say(`got SIGTERM, and left the run to the next conductor: ${messageOf(error)}`);
    process.exitCode = EVICTED;
  }
}

function describeStop({ results, folder, omitted }: Conclusion): string {
  if (folder === undefined) return 'stopped before the run began; nothing was written';
  if (omitted) return `stopped after the run; the results are in ${folder}, without ${omitted} and marked incomplete`;
  return `stopped at ${results.summary.duration} s; the results so far are in ${folder}, marked incomplete`;
}
