import type { Time } from '../../../core/time.ts';
import { DUPLICATES_FOR_LOSS } from './recovery.ts';
import type { Scoreboard, SentSegment } from './scoreboard.ts';

/**
 * RACK (RFC 8985, section 6): a segment is lost when one that was sent after it has arrived, and it has had its time.
 * No link reorders a flow's packets, so the reordering window never has to grow.
 */
export class Rack {
  /** When a segment that is in doubt will count as lost. */
  dueAt: Time = Infinity;
  private newestOrder = 0;
  private roundTrip: Time = 0;

  constructor(
    private readonly board: Scoreboard,
    private leastRoundTrip: Time,
  ) {}

  noteDelivered({ order, sentAt }: SentSegment, now: Time): void {
    this.newestOrder = Math.max(this.newestOrder, order);
    this.roundTrip = now - sentAt;
    this.leastRoundTrip = Math.min(this.leastRoundTrip, this.roundTrip);
  }

  markLosses(now: Time, isRecovering: boolean): void {
    const { board } = this;
    this.dueAt = Infinity;
    for (let segment = board.longestInFlight; segment !== undefined; segment = board.longestInFlight) {
      if (segment.order > this.newestOrder) return;
      const reorderingWindow = isRecovering || board.sacked >= DUPLICATES_FOR_LOSS ? 0 : this.leastRoundTrip / 4;
      const dueAt = segment.sentAt + this.roundTrip + Math.ceil(reorderingWindow);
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
    while (board.longestInFlight !== undefined) board.markLost(board.longestInFlight);
  }
}
