import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { RunError } from '../../core/errors.ts';
import { toSeconds } from '../../core/time.ts';
import { concludeRun } from '../../experiments/run/conclude-run.ts';
import { prepareVideo } from '../../media/video-steps.ts';
import { toJson } from '../../results/json.ts';
import { REPORT_FILE, RunFolder } from '../../results/run-folder.ts';
import type { RunOutcome } from '../../results/summary.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import type { RunHandle, RunSettings } from '../../runtime/run-handle.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { describeResults } from '../describe-results.ts';
import { gatewayFeature } from '../features/gateway.ts';
import { inspectFeature } from '../features/inspect.ts';
import { liveFeature } from '../features/live.ts';
import { pcapFeature } from '../features/pcap.ts';
import { warn } from '../messages.ts';
import { addNatsFlags, chooseNats } from '../nats-flags.ts';
import { showProgress } from '../progress-bar.ts';
import type { Attachment, RunFeature, RunFlags } from '../run-feature.ts';
import { addScenarioFlags, openScenario, type ScenarioFlags } from '../scenario-flags.ts';

const FEATURES: readonly RunFeature[] = [liveFeature, inspectFeature, pcapFeature, gatewayFeature];

type Flags = RunFlags &
  ScenarioFlags & { out?: string; force?: boolean; json?: boolean; realtime?: boolean; speed?: number };

const EXAMPLES = `
Examples:
  layercast run demo
  layercast run campus.yaml --seed 7 --set links.1.bandwidth=2Mbps --out results/campus
  layercast run demo --nats --shards router=2,receiver=4`;

export function addRunCommand(program: Command): void {
  const command = addScenarioFlags(program.command('run').description('run a scenario and write its results'))
    .option('--out <dir>', 'where the results go (default: a new folder in layercast-results/)')
    .option('--force', 'replace earlier results in --out')
    .option('--json', 'print only the summary, as JSON')
    .option('--realtime', 'hold the run back to the wall clock')
    .option('--speed <factor>', 'hold it back to this many times the wall clock, or "max"', readSpeed);
  addNatsFlags(command);
  for (const feature of FEATURES) feature.addFlags(command);
  command.addHelpText('after', EXAMPLES).action(run);
}

function readSpeed(text: string): number {
  const speed = text === 'max' ? Infinity : Number(text);
  if (!(speed > 0)) throw new InvalidArgumentError('A speed is a number above 0, such as 10, or "max".');
  return speed;
}

async function run(source: string, flags: Flags): Promise<void> {
  const startOnNats = chooseNats(flags);
  const { scenario: loaded, plugins } = await openScenario(source, flags);
  const scenario = await prepareVideo(loaded);
  warn(scenario.warnings.slice(loaded.warnings.length));
  const { network } = scenario;
  const folder = new RunFolder(loaded, flags);
  const attachments: Attachment[] = [];
  try {
    for (const feature of FEATURES) {
      const attachment = await feature.attach({ flags, scenario, folder: folder.path });
      if (attachment) attachments.push(attachment);
    }
    const options = runSettings(flags, attachments);
    const handle = startOnNats ? await startOnNats(scenario, options, plugins) : new LocalRun(network, options);
    const outcome = await follow(handle, scenario, attachments);
    const results = await concludeRun(network, outcome, { folder, loaded });
    const report = join(folder.path, REPORT_FILE);
    process.stdout.write(flags.json ? toJson(results.summary) : `${describeResults(results)}Report  ${report}\n`);
    for (const attachment of attachments) await attachment.end?.(results);
    if (!outcome.complete) {
      throw new RunError(
        `stopped at ${results.summary.duration} s; the results so far are in ${folder.path}, marked incomplete`,
      );
    }
  } finally {
    for (const attachment of attachments) await attachment.close?.();
    folder.abandon();
  }
}

function runSettings(flags: Flags, attachments: readonly Attachment[]): RunSettings {
  return {
    speed: flags.speed ?? (flags.realtime ? 1 : attachments.find(({ speed }) => speed !== undefined)?.speed),
    paused: attachments.some(({ paused }) => paused),
    inspect: attachments.flatMap(({ inspect = [] }) => inspect),
    capture: attachments.flatMap(({ capture = [] }) => capture),
    onObservation: (observation) => attachments.forEach((attachment) => attachment.observe?.(observation)),
  };
}

/** Waits for the end, which Ctrl-C brings forward. A second Ctrl-C ends the process at once. */
async function follow(
  handle: RunHandle,
  { network }: Scenario,
  attachments: readonly Attachment[],
): Promise<RunOutcome> {
  const stop = (): void => handle.stop();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  const wipeProgress = showProgress(() => ({
    fraction: handle.now / network.duration,
    text: `${toSeconds(handle.now).toFixed(1)} of ${toSeconds(network.duration)} s${handle.paused ? ', paused' : ''}`,
  }));
  try {
    for (const attachment of attachments) attachment.begin?.(handle);
    return await handle.finished;
  } finally {
    wipeProgress();
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}
