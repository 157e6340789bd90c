import { messageOf, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { finishVideo } from '../../media/video-steps.ts';
import type { Results } from '../../results/results.ts';
import type { RunFolder } from '../../results/run-folder.ts';
import { summarize } from '../../results/summarize.ts';
import type { RunOutcome } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/scenario.ts';

const NO_REPORT = '<!doctype html><p>The report could not be drawn. The results are in the files beside it.</p>\n';

interface Destination {
  readonly folder: RunFolder;
  /** As it was loaded, before its video was encoded. */
  readonly loaded: Scenario;
}

/** The results of a run that has ended. A failure to decode or to draw the report does not cost the other files. */
export async function concludeRun(network: Network, outcome: RunOutcome, destination?: Destination): Promise<Results> {
  let results: Results = { network, records: outcome.records, summary: summarize(network, outcome) };
  try {
    results = await finishVideo(results, destination?.folder.path);
  } finally {
    if (destination) await save(results, destination);
  }
  return results;
}

async function save(results: Results, { folder, loaded }: Destination): Promise<void> {
  let report = NO_REPORT;
  try {
    // A sweep's threads draw no report, and start sooner without its code.
    report = (await import('../../web/report.ts')).renderReport(results);
  } catch (cause) {
    const message = `cannot draw the report: ${messageOf(cause)}; the other results are in ${folder.path}`;
    throw new RunError(message, { cause });
  } finally {
    folder.save(loaded, results, report);
  }
}
