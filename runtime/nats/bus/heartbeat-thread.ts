// A thread that tells the others that its process lives while that process is deep in one long step, such as
// building or starting thousands of actors. This file is the thread's entry point too, as dist/heartbeat-thread.js.
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { EXISTING_SERVER_SECONDS, LONGEST_STEP_SECONDS } from '../timeouts.ts';
import { dial } from './dial.ts';
import type { ServerAccess } from './server-access.ts';

interface HeartbeatSettings {
  readonly access: ServerAccess;
  readonly name: string;
  readonly subject: string;
  readonly frame: Uint8Array;
  /** One shared number, which the main thread raises whenever its event loop turns. */
  readonly turns: Int32Array;
}

/** A URL cannot pass between threads. */
type HeartbeatThreadData = HeartbeatSettings & { readonly heartbeatUrls: readonly string[] };

/** The thread posts a message once it is connected. */
export function startHeartbeatThread(settings: HeartbeatSettings): Worker {
  const { access } = settings;
  const data: HeartbeatThreadData = {
    ...settings,
    access: { ...access, urls: [] },
    heartbeatUrls: access.urls.map(String),
  };
  const thread = new Worker(new URL('./heartbeat-thread.js', import.meta.url), { workerData: data, execArgv: [] });
  thread.unref();
  return thread;
}

async function beat({ access, heartbeatUrls, name, subject, frame, turns }: HeartbeatThreadData): Promise<never> {
  const urls = heartbeatUrls.map((url) => new URL(url));
  const timeouts = { timeoutSeconds: Infinity, roomSeconds: EXISTING_SERVER_SECONDS };
  const { connection } = await dial({ access: { ...access, urls }, name, ...timeouts });
  parentPort?.postMessage('connected');
  for (let seconds = 0; ;) {
    const before = Atomics.load(turns, 0);
    await sleep(1000);
    seconds = Atomics.load(turns, 0) === before ? seconds + 1 : 0;
    if (seconds > 0 && seconds <= LONGEST_STEP_SECONDS) connection.publish(subject, frame);
  }
}

if (!isMainThread && workerData?.heartbeatUrls !== undefined) void beat(workerData as HeartbeatThreadData);
