/** A stretch with this share of its packets in a spike had a queue throughout. */
const UNBROKEN = 0.9;

/** The packets of some stretch of time that came, or were lost, while the delay was in a spike. */
export class LossCount {
  /** All packets of the stretch, in a spike or not. */
  packets = 0;
  packetsInSpike = 0;
  lostInSpike = 0;

  /** A packet arrived after `lost` others did not. */
  add(lost: number, inSpike: boolean): void {
    this.packets += lost + 1;
    if (!inSpike) return;
    this.packetsInSpike += lost + 1;
    this.lostInSpike += lost;
  }

  clear(): void {
    this.packets = this.packetsInSpike = this.lostInSpike = 0;
  }

  /** The share lost, whatever the cause, or 0 if the queue drained. */
  get lossInUnbrokenSpike(): number {
    return this.packetsInSpike > UNBROKEN * this.packets ? this.lostInSpike / this.packets : 0;
  }
}
