import { constants } from 'node:os';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { closeAllStages } from '../results/stage.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm, `timeout` and shells pass on a signal that the whole process group has had already. That is no second one. */
const ECHO_MILLISECONDS = 400;

/** The exit status of a process that leaves a run on SIGTERM, to be replaced. */
export const EVICTED = 128 + constants.signals.SIGTERM;

/** Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop. A second Ctrl-C or SIGTERM ends the process at once. */
export class Interruption {
  private readonly controller = new AbortController();
  /** Its reason is the name of the process's signal. */
  readonly signal = this.controller.signal;
  private echoing = true;

  constructor() {
    for (const name of SIGNALS) process.on(name, this.hear);
  }

  /** Before long work that gives the event loop no turns: from here on, a signal ends the process at once. */
  async release(): Promise<void> {
    while (this.signal.aborted && this.echoing) await sleep(10);
    this.stopListening();
  }

  private readonly hear = (name: (typeof SIGNALS)[number]): void => {
    if (!this.signal.aborted) {
      // An echo that waits behind long work is heard in the turn after the timer's.
      setTimeout(() => nextTurn().then(() => (this.echoing = false)), ECHO_MILLISECONDS).unref();
      return this.controller.abort(name);
    }
    // A terminal that closes is nobody's impatience.
    if (this.echoing || name === 'SIGHUP') return;
    closeAllStages();
    this.stopListening();
    process.kill(process.pid, name);
    // A container's first process outlives a signal that it does not handle.
    process.exit(128 + constants.signals[name]);
  };

  private stopListening(): void {
    for (const name of SIGNALS) process.off(name, this.hear);
  }
}
