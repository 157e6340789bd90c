import type { Problem } from '../../core/errors.ts';
import { prepareVideo } from '../../media/video-steps.ts';
import type { Results } from '../../results/results.ts';
import { RunFolder } from '../../results/run-folder.ts';
import type { RunOutcome } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { type Attach, type Attachment, settingsFor } from './attachment.ts';
import { concludeRun } from './conclude-run.ts';
import { type Hosting, startRun } from './hosting.ts';

interface RunRequest {
  readonly hosting: Hosting;
  /** Without it, nothing is written. Without `out`, the results get a new folder. */
  readonly output?: { readonly out?: string; readonly force?: boolean; readonly attach?: readonly Attach[] };
  /** Ends the run early, with results that are marked incomplete. */
  readonly signal?: AbortSignal;
  /** Hears what is found after the scenario's own warnings. */
  onWarnings(warnings: readonly Problem[]): void;
}

/** The one way from a scenario to its results, for the command, the API and sweeps. */
export async function performRun(
  loaded: Scenario,
  request: RunRequest,
): Promise<{ results: Results; folder?: string }> {
  const { output } = request;
  const folder = output && new RunFolder(loaded, output);
  const attachments: Attachment[] = [];
  try {
    const scenario = await prepareVideo(loaded);
    request.onWarnings(scenario.warnings.slice(loaded.warnings.length));
    for (const attach of output?.attach ?? []) {
      const attachment = folder && (await attach({ scenario, folder: folder.path }));
      if (attachment) attachments.push(attachment);
    }
    const outcome = await emulate(scenario, attachments, request);
    const results = await concludeRun(scenario.network, outcome, folder && { folder, loaded });
    if (folder) for (const attachment of attachments) await attachment.end?.(results, folder.path);
    return { results, folder: folder?.path };
  } finally {
    for (const attachment of attachments) await attachment.close?.();
    folder?.abandon();
  }
}

async function emulate(
  scenario: Scenario,
  attachments: readonly Attachment[],
  { hosting, signal }: RunRequest,
): Promise<RunOutcome> {
  const run = await startRun(scenario, settingsFor(attachments), hosting);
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
