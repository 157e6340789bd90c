import { type Acknowledgement, LEAST_THRESHOLD } from './congestion-control.ts';
import { Reno } from './reno.ts';

/** RFC 8257, section 4.2. */
const GAIN = 1 / 16;

/** DCTCP (RFC 8257, section 3.3): Reno, with a cut for marks that is as large as their share. */
export class Dctcp extends Reno {
  /** The RFC's alpha. */
  private markedShare = 1;
  private windowEnd = this.sender.unacknowledged;
  private delivered = 0;
  private marked = 0;

  override onAck(ack: Acknowledgement): void {
    this.delivered += ack.delivered;
    if (ack.echo) this.marked += ack.delivered;
    if (this.sender.unacknowledged > this.windowEnd && this.delivered > 0) {
      this.markedShare += GAIN * (this.marked / this.delivered - this.markedShare);
      this.windowEnd = this.sender.firstUnsent;
      this.delivered = this.marked = 0;
    }
    super.onAck(ack);
  }

  override reduce(cause: 'loss' | 'ecn'): void {
    if (cause === 'ecn') this.cutTo(this.window * (1 - this.markedShare / 2));
    else super.reduce(cause);
  }

  /** The cut for a few marks is slight, and no answer to a loss (section 3.5). */
  override reduceAfterMark(): boolean {
    super.reduce('loss');
    this.window = Math.max(this.window, LEAST_THRESHOLD);
    return true;
  }
}
