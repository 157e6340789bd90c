import { messageOf, type Problem } from '../../core/errors.ts';
import { toSeconds } from '../../core/time.ts';
import { prepareVideo } from '../../media/video-steps.ts';
import { RunFolder } from '../../results/run-folder.ts';
import { runWarnings } from '../../results/run-warnings.ts';
import { resultsOf } from '../../results/summarize.ts';
import type { RunOutcome } from '../../results/summary.ts';
import type { Restart } from '../../runtime/run-handle.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { type Attach, type Attachment, settingsFor } from './attachment.ts';
import { type Conclusion, concludeRun } from './conclude-run.ts';
import { type Hosting, isEvicted, openBackend } from './hosting.ts';
import type { OnPhase } from './run-progress.ts';
import type { Backend } from './backend.ts';

interface RunRequest {
  readonly hosting: Hosting;
  /** Without it, nothing is written. Without `out`, the results get a new folder. */
  readonly output?: { readonly out?: string; readonly force?: boolean; readonly attach?: readonly Attach[] };
  /** Ends the run early, with results that are marked incomplete. While video is encoded there are none to write. */
  readonly signal?: AbortSignal;
  /** Hears what is found after the scenario's own warnings. */
  onWarnings(warnings: readonly Problem[]): void;
  readonly onPhase?: OnPhase;
}

/** The one way from a scenario to its results, for the command, the API and sweeps. */
export async function performRun(loaded: Scenario, request: RunRequest): Promise<Conclusion> {
  const { hosting, signal, onWarnings } = request;
  const backend = await openBackend(loaded.network, hosting, onWarnings);
  try {
    const conclusion = await performOn(backend, loaded, request);
    await backend.close?.({ handOver: handsOver(request, conclusion) });
    return conclusion;
  } catch (error) {
    await backend.close?.({ failure: messageOf(error), handOver: isEvicted(hosting, signal) });
    throw error;
  }
}

function handsOver({ hosting, signal }: RunRequest, { results }: Conclusion): boolean {
  return !results.summary.complete && isEvicted(hosting, signal);
}

async function performOn(backend: Backend, loaded: Scenario, request: RunRequest): Promise<Conclusion> {
  const { output, signal, onWarnings, onPhase = () => {} } = request;
  const folder = output && new RunFolder(loaded.network, loaded.bundle, output);
  const attachments: Attachment[] = [];
  let savedIn = folder?.path;
  try {
    onPhase(() => ({ text: 'encoding the video' }));
    const scenario = await prepareVideo(loaded, signal);
    if (scenario === undefined) return await concludeUnstarted(loaded, request);
    onWarnings(scenario.warnings.slice(loaded.warnings.length));
    for (const attach of output?.attach ?? []) {
      const attachment = folder && (await attach({ scenario, folder: folder.stage.path }));
      if (attachment) attachments.push(attachment);
    }
    const outcome = await emulate(backend, scenario, attachments, request);
    const filesAreWhole = !attachments.map((attachment) => attachment.closeFiles?.()).includes(false);
    const conclusion = await concludeRun(scenario.network, outcome, { folder, filesAreWhole, signal, onPhase });
    onWarnings(runWarnings(conclusion.results));
    savedIn = conclusion.folder;
    if (handsOver(request, conclusion)) for (const attachment of attachments) attachment.handOver?.();
    if (savedIn !== undefined)
      for (const attachment of attachments) await attachment.end?.(conclusion.results, savedIn);
    return conclusion;
  } catch (error) {
    // The stage is about to go, and the user knows a file by its place in the folder.
    if (folder && error instanceof Error && error.message.includes(folder.stage.path)) {
      error.message = error.message.replaceAll(folder.stage.path, () => savedIn ?? '');
    }
    throw error;
  } finally {
    for (const attachment of attachments) await attachment.close?.();
    folder?.close();
  }
}

async function concludeUnstarted(
  loaded: Scenario,
  { hosting: { plugins }, signal, onWarnings }: RunRequest,
): Promise<Conclusion> {
  const { network } = loaded;
  const backend = await openBackend(network, { plugins, threads: 1 }, onWarnings);
  const outcome = await emulate(backend, loaded, [], { signal, onWarnings });
  return { results: resultsOf(network, outcome) };
}

async function emulate(
  backend: Backend,
  scenario: Scenario,
  attachments: readonly Attachment[],
  { signal, onPhase, onWarnings }: Omit<RunRequest, 'hosting'>,
): Promise<RunOutcome> {
  onPhase?.(() => ({ text: 'building the network' }));
  let attempt = '';
  const onRestart = (restart: Restart): void => {
    attempt = `, attempt ${restart.attempt} of ${restart.attempts}`;
    onWarnings([{ message: `${restart.reason}; the run starts over${attempt}` }]);
    for (const attachment of attachments) attachment.startOver?.(restart);
  };
  const run = await backend.start(scenario, { ...settingsFor(attachments), onRestart });
  const { duration } = scenario.network;
  onPhase?.(() => ({
    fraction: run.now / duration,
    text: `${toSeconds(run.now).toFixed(1)} of ${toSeconds(duration)} s${attempt}${run.paused ? ', paused' : ''}`,
  }));
  const stop = (): void => run.stop();
  signal?.addEventListener('abort', stop);
  try {
    for (const attachment of attachments) attachment.begin?.(run);
    if (signal?.aborted) stop();
    return await run.finished;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}
