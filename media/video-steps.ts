import type { Results } from '../results/results.ts';
import type { Scenario } from '../scenario/scenario.ts';

/**
 * Before a run: encodes each session's video, or takes it from the cache. The bundle that it returns is for
 * workers: it holds the encoded video in place of the clips.
 */
export async function prepareVideo(scenario: Scenario): Promise<Scenario> {
  if (!scenario.network.sessions.some(({ video }) => video && !video.encoded)) return scenario;
  const { encodeSessions } = await import('./encode-sessions.ts');
  return encodeSessions(scenario);
}

/** After a run: decodes what the watched receivers got. Given a results folder, it writes video/ there. */
export async function finishVideo(results: Results, folder?: string): Promise<Results> {
  if (!results.network.sessions.some(({ video }) => video)) return results;
  const { judgeReceivers } = await import('./judge-receivers.ts');
  return judgeReceivers(results, folder);
}
