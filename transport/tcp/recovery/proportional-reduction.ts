/** Spreads a cut of the window over the round trip that follows it (RFC 6937, with its slow-start bound). */
export class ProportionalReduction {
  sent = 0;
  private delivered = 0;

  constructor(private readonly windowBefore: number) {}

  /**
   * How many segments may be in flight, now that `delivered` more have arrived. As in Linux, it regains ground only on
   * an ACK that `isSafe`: one that advances, and shows no new loss.
   */
  allowedInFlight(target: number, inFlight: number, delivered: number, isSafe: boolean): number {
    this.delivered += delivered;
    const count =
      inFlight > target
        ? Math.ceil((this.delivered * target) / this.windowBefore) - this.sent
        : Math.min(target - inFlight, Math.max(this.delivered - this.sent, delivered) + (isSafe ? 1 : 0));
    return inFlight + Math.max(count, this.sent === 0 ? 1 : 0);
  }
}
