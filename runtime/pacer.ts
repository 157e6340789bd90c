import { setImmediate as nextTurn } from 'node:timers/promises';
import { MILLISECOND, SECOND, type Time } from '../core/time.ts';

/** Wider windows would make a paced run jerky. */
export const PACED_WINDOW: Time = MILLISECOND;
/** A packet leaves for an outside program when its window has ended. */
export const PUNCTUAL_WINDOW: Time = MILLISECOND / 20;
/** How long a run may keep signals, heartbeats and the live view waiting. */
export const TURN_MILLISECONDS = 20;
/** Node's timers count whole milliseconds, and may be late by one. */
const TIMER_MILLISECONDS = 1;
/** A nap is exact, but holds up the packets that come in meanwhile. */
const NAP_MILLISECONDS = 0.25;

/** Holds virtual time back to the wall clock. A run that is too slow is not hurried; its lag is noted. */
export class Pacer {
  /** The furthest that the run has been behind, in seconds of the wall clock. */
  lagSeconds = 0;
  private virtualOrigin: Time = 0;
  private wallOrigin = performance.now();
  private readonly sleepCell = new Int32Array(new SharedArrayBuffer(4));
  private endRest: (() => void) | undefined = undefined;

  constructor(
    public speed: number,
    public paused: boolean,
  ) {}

  get paced(): boolean {
    return this.speed !== Infinity;
  }

  /** How far the run may go at this moment. */
  get allowed(): Time {
    if (this.paused) return this.virtualOrigin;
    if (!this.paced) return Infinity;
    return this.virtualOrigin + ((performance.now() - this.wallOrigin) / 1000) * this.speed * SECOND;
  }

  /** Counts afresh from `now`, so that a pause or a change of speed leaves nothing to catch up. */
  restart(now: Time, { speed = this.speed, paused = this.paused }: { speed?: number; paused?: boolean } = {}): void {
    this.speed = speed;
    this.paused = paused;
    this.virtualOrigin = now;
    this.wallOrigin = performance.now();
    this.wake();
  }

  noteProgress(now: Time): void {
    if (this.paced && !this.paused)
      this.lagSeconds = Math.max(this.lagSeconds, (this.allowed - now) / SECOND / this.speed);
  }

  /** Waits towards `due`, for a turn at most. A `punctual` rest may end early, and is not late by a timer's grain. */
  async rest(due: Time, punctual: boolean): Promise<void> {
    const { allowed, speed } = this;
    const left = this.paused ? Infinity : (due - allowed) / MILLISECOND / speed;
    let milliseconds = Math.min(TURN_MILLISECONDS, Math.floor(punctual ? left - TIMER_MILLISECONDS : left));
    if (punctual && milliseconds < TIMER_MILLISECONDS) {
      milliseconds = Math.max(0, Math.min(left, NAP_MILLISECONDS));
      Atomics.wait(this.sleepCell, 0, 0, milliseconds);
      await nextTurn();
    } else await this.sleep((milliseconds = Math.max(TIMER_MILLISECONDS, milliseconds)));
    // A run that was held up catches up at once, and only its late waking shows it.
    if (speed === this.speed) this.noteProgress(allowed + milliseconds * MILLISECOND * speed);
  }

  /** Cuts a rest short. */
  wake(): void {
    this.endRest?.();
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.endRest = undefined;
        resolve();
      };
      const timer = setTimeout(end, milliseconds);
      this.endRest = end;
    });
  }
}
