import type { RunProgress } from '../experiments/run/run-progress.ts';
import { say, showStatus } from './messages.ts';

const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 30;
/** Without a terminal, progress is a line now and then. The gaps widen, so that a long run does not fill a log. */
const LINE_MILLISECONDS = { least: 5000, most: 60_000, shareOfElapsed: 0.1 };

/** Shows on standard error what a command is doing: a bar on a terminal, and plain lines elsewhere. */
class Progress {
  private read: (() => RunProgress) | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private due = 0;

  /** Begins a phase. Work that gives the event loop no turns calls this as it goes. */
  readonly show = (read: () => RunProgress): void => {
    this.read = read;
    this.timer ??= setInterval(() => this.update(), REDRAW_MILLISECONDS).unref();
    this.update();
  };

  end(): void {
    clearInterval(this.timer);
    this.timer = this.read = undefined;
    showStatus('');
  }

  private update(): void {
    const now = performance.now();
    this.due ||= process.stderr.isTTY ? now + REDRAW_MILLISECONDS : LINE_MILLISECONDS.least;
    if (now < this.due || this.read === undefined) return;
    const { fraction, text } = this.read();
    const percent = fraction === undefined ? undefined : Math.floor(100 * Math.min(1, fraction));
    const elapsed = `${text} (${Math.round(now / 1000)} s since the start)`;
    if (process.stderr.isTTY) {
      this.due = now + REDRAW_MILLISECONDS / 2;
      showStatus(percent === undefined ? elapsed : `${bar(percent)} ${percent}%  ${text}`);
    } else {
      const { least, most, shareOfElapsed } = LINE_MILLISECONDS;
      this.due = now + Math.min(most, Math.max(least, now * shareOfElapsed));
      say(`progress: ${percent === undefined ? elapsed : `${percent}%, ${text}`}`);
    }
  }
}

export const progress = new Progress();

function bar(percent: number): string {
  return '█'.repeat(Math.round((percent / 100) * BAR_CELLS)).padEnd(BAR_CELLS, '░');
}
