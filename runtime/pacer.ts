import { MILLISECOND, SECOND, type Time } from '../core/time.ts';

/** Wider windows would make a paced run jerky, and gain nothing. */
export const WIDEST_WINDOW: Time = 10 * MILLISECOND;
export const PACED_WINDOW: Time = MILLISECOND;
/** How long a run may keep signals, heartbeats and the live view waiting. */
export const TURN_MILLISECONDS = 20;

/** Holds virtual time back to the wall clock. A run that is too slow is not hurried; its lag is noted. */
export class Pacer {
  /** The furthest that the run has been behind, in seconds of the wall clock. */
  lagSeconds = 0;
  private virtualOrigin: Time = 0;
  private wallOrigin = performance.now();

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
  }

  noteProgress(now: Time): void {
    if (this.paced && !this.paused)
      this.lagSeconds = Math.max(this.lagSeconds, (this.allowed - now) / SECOND / this.speed);
  }
}
