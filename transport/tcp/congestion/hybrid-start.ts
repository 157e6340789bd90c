import { LONG_AGO, MILLISECOND, type Time } from '../../../core/time.ts';
import type { Acknowledgement, SenderState } from './congestion-control.ts';

// Ha and Rhee's HyStart, which RFC 9438 allows in section 4.10, with Linux's constants.
const LEAST_WINDOW = 16;
/** ACKs that are no further apart than this are one train. */
const TRAIN_GAP: Time = 2 * MILLISECOND;
const SAMPLES = 8;
const DELAY_RISE = { share: 1 / 8, least: 4 * MILLISECOND, most: 16 * MILLISECOND };

/** Ends slow start before it overflows a queue. */
export class HybridStart {
  private leastRoundTrip: Time;
  private roundEnd = 0;
  private roundBeganAt: Time = LONG_AGO;
  private trainReached: Time = LONG_AGO;
  private samples = 0;
  private leastInRound: Time = Infinity;

  constructor(private readonly sender: SenderState) {
    this.leastRoundTrip = sender.smoothedRoundTrip || Infinity;
  }

  /** For each ACK of slow start. */
  hasFilledPipe({ roundTrip }: Acknowledgement, window: number): boolean {
    const { host, unacknowledged, firstUnsent } = this.sender;
    const { now } = host;
    if (roundTrip > 0) this.leastRoundTrip = Math.min(this.leastRoundTrip, roundTrip);
    if (unacknowledged > this.roundEnd) {
      this.roundEnd = firstUnsent;
      this.roundBeganAt = this.trainReached = now;
      this.samples = 0;
      this.leastInRound = Infinity;
    }
    if (now - this.trainReached <= TRAIN_GAP) this.trainReached = now;
    if (window < LEAST_WINDOW) return false;
    // Each ACK releases two segments, so a train of half a round trip fills the next.
    if (this.trainReached - this.roundBeganAt > this.leastRoundTrip / 2) return true;
    if (roundTrip === 0) return false;
    this.leastInRound = Math.min(this.leastInRound, roundTrip);
    const rise = Math.min(Math.max(DELAY_RISE.share * this.leastRoundTrip, DELAY_RISE.least), DELAY_RISE.most);
    return ++this.samples > SAMPLES && this.leastInRound > this.leastRoundTrip + rise;
  }
}
