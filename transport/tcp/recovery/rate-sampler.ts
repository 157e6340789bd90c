import { LONG_AGO, type Time } from '../../../core/time.ts';
import type { Acknowledgement } from '../congestion/congestion-control.ts';
import { NONE, type Scoreboard } from './scoreboard.ts';

/** What it keeps in the scoreboard with each segment, as things stood when that was sent. */
export const enum SampleCell {
  delivered,
  deliveredAt,
  flightBeganAt,
  applicationLimited,
  count,
}

/** Measures the rate of delivery over each segment's flight: draft-cheng-iccrg-delivery-rate-estimation-00, section 3. */
export class RateSampler {
  private delivered = 0;
  private deliveredAt: Time = LONG_AGO;
  private flightBeganAt: Time = LONG_AGO;
  /** What is sent before more than this many are delivered is application-limited. */
  private limitedUntil = -1;
  /** Of the latest sample. */
  private priorDelivered = 0;
  private applicationLimited = false;

  constructor(private readonly board: Scoreboard) {}

  noteSent(segment: number, now: Time, isAlone: boolean): void {
    const { board } = this;
    if (isAlone) this.deliveredAt = this.flightBeganAt = now;
    board.setSpare(segment, SampleCell.delivered, this.delivered);
    board.setSpare(segment, SampleCell.deliveredAt, this.deliveredAt);
    board.setSpare(segment, SampleCell.flightBeganAt, this.flightBeganAt);
    board.setSpare(segment, SampleCell.applicationLimited, this.delivered <= this.limitedUntil ? 1 : 0);
  }

  /** The window has room, and there is nothing to send. */
  noteRanDry(): void {
    this.limitedUntil = this.delivered + this.board.inFlight;
  }

  /** Completes an ACK that delivered something. */
  sample(ack: Acknowledgement, now: Time): void {
    const { board } = this;
    const newest = board.newestDelivered;
    ack.totalDelivered = this.delivered += board.delivered;
    this.deliveredAt = now;
    ack.deliveryRate = 0;
    if (newest !== NONE) {
      this.flightBeganAt = board.sentAt(newest);
      this.priorDelivered = board.spare(newest, SampleCell.delivered);
      this.applicationLimited = board.spare(newest, SampleCell.applicationLimited) === 1;
      // ACKs that come in a bunch cannot show more than the rate of sending.
      const sending = this.flightBeganAt - board.spare(newest, SampleCell.flightBeganAt);
      const interval = Math.max(sending, now - board.spare(newest, SampleCell.deliveredAt));
      ack.deliveryRate = (this.delivered - this.priorDelivered) / interval;
    }
    ack.priorDelivered = this.priorDelivered;
    ack.applicationLimited = this.applicationLimited;
  }
}
