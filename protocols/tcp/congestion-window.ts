/** RFC 5681, equation 4. */
const LEAST_THRESHOLD = 2;

/** TCP's congestion window (RFC 5681, section 3), in segments. */
export class CongestionWindow {
  /** Below 1 after an ECN echo at one segment, which stops the sender until its timer fires (RFC 3168, section 6.1.2). */
  size = 1;
  /** Segments that duplicate ACKs have shown to be out of the network, during fast recovery. */
  inflation = 0;
  private threshold = Infinity;

  /** `limit` is the receiver's window. */
  constructor(readonly limit: number) {}

  /** How many segments may be unacknowledged. */
  get usable(): number {
    return Math.min(Math.floor(this.size) + this.inflation, this.limit);
  }

  /** Slow start below the threshold, congestion avoidance from there. */
  grow(): void {
    this.size = Math.min(this.size + (this.size < this.threshold ? 1 : 1 / this.size), this.limit);
  }

  halve(): void {
    this.size /= 2;
    this.threshold = Math.max(Math.floor(this.size), LEAST_THRESHOLD);
  }

  /** Back to slow start, up to the threshold that stands. */
  collapse(): void {
    this.size = 1;
    this.inflation = 0;
  }

  /** A partial ACK: less what it acknowledged, plus one for the retransmission (RFC 6582, section 3.2, step 3). */
  deflate(acknowledged: number): void {
    const shortfall = Math.max(0, acknowledged - this.inflation);
    this.inflation -= acknowledged - shortfall - 1;
    this.size = Math.max(1, this.size - shortfall);
  }
}
