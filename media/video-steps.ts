import { AsyncLocalStorage } from 'node:async_hooks';
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Results } from '../results/results.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** Ctrl-C reaches ffmpeg too, whose failure may be heard of before the signal is. */
const SIGNAL_LAG_MILLISECONDS = 50;

/**
 * Before a run: encodes each session's video, or takes it from the cache. The bundle that it returns is for
 * workers: it holds the encoded video in place of the clips. Undefined if `signal` cut it short.
 */
export async function prepareVideo(scenario: Scenario, signal?: AbortSignal): Promise<Scenario | undefined> {
  if (!scenario.network.sessions.some(({ video }) => video && !video.encoded)) return scenario;
  const encode = async (): Promise<Scenario> => (await import('./encode-sessions.ts')).encodeSessions(scenario);
  const encoded = await untilAborted(signal, encode);
  const { findMissedDeadlines } = await import('./playout-deadline.ts');
  return encoded && { ...encoded, warnings: [...encoded.warnings, ...findMissedDeadlines(encoded.network)] };
}

/**
 * After a run: decodes what the watched receivers got. Given a results folder, it writes video/ there. Undefined if
 * `signal` cut it short.
 */
export async function finishVideo(
  results: Results,
  folder?: string,
  signal?: AbortSignal,
): Promise<Results | undefined> {
  if (!results.network.sessions.some(({ video }) => video)) return results;
  return untilAborted(signal, async () => (await import('./judge-receivers.ts')).judgeReceivers(results, folder));
}

/** All work on video waits for ffmpeg, so it is stopped by ending each process that it starts. */
async function untilAborted<Result>(
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  if (signal === undefined) return work();
  const scope = new AsyncLocalStorage<true>();
  const children = new Set<ChildProcess>();
  const endChildren = (): void => children.forEach((child) => child.kill('SIGKILL'));
  const adopt = (message: unknown): void => {
    if (!scope.getStore()) return;
    const child = (message as { process: ChildProcess }).process;
    child.once('exit', () => children.delete(child));
    child.once('spawn', () => {
      children.add(child);
      if (signal.aborted) endChildren();
    });
  };
  subscribe('child_process', adopt);
  signal.addEventListener('abort', endChildren);
  try {
    const result = signal.aborted ? undefined : await scope.run(true, work);
    return signal.aborted ? undefined : result;
  } catch (error) {
    await sleep(SIGNAL_LAG_MILLISECONDS);
    if (signal.aborted) return undefined;
    throw error;
  } finally {
    signal.removeEventListener('abort', endChildren);
    unsubscribe('child_process', adopt);
    scope.disable();
  }
}
