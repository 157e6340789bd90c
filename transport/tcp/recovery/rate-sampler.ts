import { LONG_AGO, type Time } from '../../../core/time.ts';
import type { Acknowledgement } from '../congestion/congestion-control.ts';
import type { SentSegment } from './scoreboard.ts';

/** Measures the rate of delivery over each segment's flight: draft-cheng-iccrg-delivery-rate-estimation-00, section 3. */
export class RateSampler {
  delivered = 0;
  private deliveredAt: Time = LONG_AGO;
  private flightBeganAt: Time = LONG_AGO;
  /** What is sent before more than this many are delivered is application-limited. */
  private limitedUntil = -1;

  noteSent(segment: SentSegment, isAlone: boolean): void {
    if (isAlone) this.deliveredAt = this.flightBeganAt = segment.sentAt;
    segment.priorDelivered = this.delivered;
    segment.priorDeliveredAt = this.deliveredAt;
    segment.flightBeganAt = this.flightBeganAt;
    segment.applicationLimited = this.delivered <= this.limitedUntil;
  }

  /** The window has room, and there is nothing to send. */
  noteRanDry(inFlight: number): void {
    this.limitedUntil = this.delivered + inFlight;
  }

  /** Completes an ACK that delivered something. `newest` is the last sent of that, if its time can be trusted. */
  sample(ack: Acknowledgement, newest: SentSegment | undefined, now: Time): void {
    ack.totalDelivered = this.delivered += ack.delivered;
    this.deliveredAt = now;
    ack.deliveryRate = 0;
    if (newest === undefined) return;
    this.flightBeganAt = newest.sentAt;
    ack.priorDelivered = newest.priorDelivered;
    ack.applicationLimited = newest.applicationLimited;
    // ACKs that come in a bunch cannot show more than the rate of sending.
    const interval = Math.max(newest.sentAt - newest.flightBeganAt, now - newest.priorDeliveredAt);
    ack.deliveryRate = (this.delivered - newest.priorDelivered) / interval;
  }
}
