import type { CongestionControl } from '../congestion/congestion-control.ts';

/**
 * Whether a window is in use, and so may grow: Linux's `tcp_is_cwnd_limited`. What a flight found holds until the
 * flight is acknowledged, so the last flight of a write counts too.
 */
export class WindowUse {
  private wasFull = false;
  private mostOutstanding = 0;
  private holdsUntil = 0;

  /** After sending. `isFull` says that the window, and not the application or the host's link, was the limit. */
  note(isFull: boolean, unacknowledged: number, firstUnsent: number): void {
    const outstanding = firstUnsent - unacknowledged;
    if (isFull || unacknowledged >= this.holdsUntil || (!this.wasFull && outstanding > this.mostOutstanding)) {
      this.wasFull = isFull;
      this.mostOutstanding = outstanding;
      this.holdsUntil = firstUnsent;
    }
  }

  /** Slow start may run ahead to twice what was used. */
  allowsGrowth({ window, threshold }: CongestionControl): boolean {
    return this.wasFull || (window < threshold && window < 2 * this.mostOutstanding);
  }
}
