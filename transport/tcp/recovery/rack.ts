import type { Time } from '../../../core/time.ts';
import { DUPLICATES_FOR_LOSS } from './recovery.ts';
import type { Reordering } from './reordering.ts';
import { NONE, type Scoreboard } from './scoreboard.ts';

/** RACK (RFC 8985, section 6): a segment is lost when one that was sent after it has arrived, and it has had its time. */
export class Rack {
  /** When a segment that is in doubt will count as lost. */
  dueAt: Time = Infinity;
  private newestOrder = 0;
  private roundTrip: Time = Infinity;

  constructor(
    private readonly board: Scoreboard,
    private readonly reordering: Reordering,
    private leastRoundTrip: Time,
  ) {}

  noteDelivered(segment: number, now: Time): void {
    this.newestOrder = Math.max(this.newestOrder, this.board.orderOf(segment));
    this.roundTrip = now - this.board.sentAt(segment);
    this.leastRoundTrip = Math.min(this.leastRoundTrip, this.roundTrip);
  }

  markLosses(now: Time, isRecovering: boolean, smoothedRoundTrip: Time): void {
    const { board } = this;
    this.dueAt = Infinity;
    for (let segment = board.longestInFlight; segment !== NONE; segment = board.longestInFlight) {
      if (board.orderOf(segment) > this.newestOrder) return;
      const dueAt =
        board.sentAt(segment) + this.roundTrip + Math.ceil(this.reorderingWindow(isRecovering, smoothedRoundTrip));
      if (dueAt > now) {
        this.dueAt = dueAt;
        return;
      }
      board.markLost(segment);
    }
  }

  /** After a timeout. One that was a false alarm is found out by the next ACK, so none needs to be spared. */
  markAllLost(): void {
    const { board } = this;
    this.dueAt = Infinity;
    while (board.longestInFlight !== NONE) board.markLost(board.longestInFlight);
  }

  /** Section 6.2, step 4. */
  private reorderingWindow(isRecovering: boolean, smoothedRoundTrip: Time): Time {
    const { wasSeen, steps } = this.reordering;
    if (!wasSeen && (isRecovering || this.board.sacked >= DUPLICATES_FOR_LOSS)) return 0;
    return Math.min((steps * this.leastRoundTrip) / 4, smoothedRoundTrip);
  }
}
