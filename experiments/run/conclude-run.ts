import { messageOf, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { withCommas } from '../../core/units.ts';
import { finishVideo } from '../../media/video-steps.ts';
import type { Results } from '../../results/results.ts';
import type { RunFolder } from '../../results/run-folder.ts';
import { resultsOf } from '../../results/summarize.ts';
import type { RunOutcome } from '../../results/summary.ts';
import type { OnPhase } from './run-progress.ts';

const NO_REPORT = '<!doctype html><p>The report could not be drawn. The results are in the files beside it.</p>\n';
/** How long writing goes on after an interruption, in the hope of keeping everything. */
const GRACE_MILLISECONDS = 1500;

interface Circumstances {
  readonly folder: RunFolder | undefined;
  /** False if a file that was written during the run is cut short. */
  readonly filesAreWhole: boolean;
  readonly signal: AbortSignal | undefined;
  readonly onPhase: OnPhase;
}

export interface Conclusion {
  readonly results: Results;
  /** Where they were written, if they were. */
  readonly folder?: string;
  /** What an interruption after the run's end cost. */
  readonly omitted?: "the video's figures" | 'the CSV files';
}

const markedIncomplete = (results: Results): Results => ({
  ...results,
  summary: { ...results.summary, complete: false },
});

/** The results of a run that has ended. A failure to decode or to draw the report does not cost the other files. */
export async function concludeRun(network: Network, outcome: RunOutcome, given: Circumstances): Promise<Conclusion> {
  const { folder, onPhase } = given;
  // The signal that stopped a run asked for these very results.
  const signal = outcome.complete ? given.signal : undefined;
  onPhase(() => ({ text: 'summing up' }));
  let results = resultsOf(network, outcome);
  let omitted: Conclusion['omitted'];
  let failure: unknown;
  try {
    onPhase(() => ({ text: 'judging the video' }));
    const judged = await finishVideo(results, folder?.stage.path, signal);
    if (judged === undefined) omitted = "the video's figures";
    results = judged ?? markedIncomplete(results);
  } catch (error) {
    if (folder === undefined) throw error;
    failure = error;
  }
  if (folder === undefined) return { results, omitted };

  if (results.video === undefined) folder.drop(['video']);
  if (!(await writeSeries(folder, results, signal, onPhase))) {
    [results, omitted] = [markedIncomplete(results), 'the CSV files'];
  }
  onPhase(() => ({ text: 'drawing the report' }));
  let report = NO_REPORT;
  try {
    // A sweep's threads draw no report, and start sooner without its code.
    report = (await import('../../web/report.ts')).renderReport(results);
  } catch (cause) {
    failure ??= new RunError(`cannot draw the report: ${messageOf(cause)}`, { cause });
  }
  const path = folder.save(results.summary, report, given.filesAreWhole && failure === undefined);
  if (failure === undefined) return { results, folder: path, omitted };
  if (failure instanceof Error) failure.message += `; the other results are in ${path}`;
  throw failure;
}

function writeSeries(
  folder: RunFolder,
  results: Results,
  signal: AbortSignal | undefined,
  onPhase: OnPhase,
): Promise<boolean> {
  let text = 'writing the results';
  let deadline: number | undefined;
  onPhase(() => ({ text }));
  return folder.writeSeries(results, (file, bytes) => {
    text = `writing ${file}, ${withCommas(Math.round(bytes / 1e6))} MB so far`;
    return !signal?.aborted || performance.now() < (deadline ??= performance.now() + GRACE_MILLISECONDS);
  });
}
