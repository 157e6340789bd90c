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
}
