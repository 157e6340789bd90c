// The supervisor's /proc lists only the processes of its own PID namespace. Any of them may end while it is being read.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

function unlessGone<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Those whose network namespace passes the test. One that has ended has none. */
export function processesIn(matches: (netId: string) => boolean): number[] {
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid > 1 && pid !== process.pid && unlessGone(() => matches(readlinkSync(`/proc/${pid}/ns/net`))));
}

/** Whether one of its threads runs, could run, or waits for the disk. */
export function isBusy(pid: number): boolean {
  const threads = unlessGone(() => readdirSync(`/proc/${pid}/task`)) ?? [];
  const stateOf = (thread: string): string =>
    unlessGone(() => readFileSync(`/proc/${pid}/task/${thread}/stat`, 'latin1')) ?? '';
  return threads.some((thread) => /\) [RD] [^)]*$/.test(stateOf(thread)));
}

export function nameOf(pid: number): string | undefined {
  return unlessGone(() => readFileSync(`/proc/${pid}/comm`, 'utf8').trimEnd());
}

export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  unlessGone(() => process.kill(pid, signal));
}
