const BINS_PER_WINDOW = 10;

/**
 * The worst loss rate in a window that slides in tenths of its length (RLM paper, section 4.1).
 * Each tenth bin it passes its sums on to the window that is ten times as long.
 */
export class WorstLoss {
  private packets = 0;
  private lost = 0;
  private bins = 0;
  private worst = 0;
  /** Packets and losses of the last ten bins, in pairs. */
  private ring: number[] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

  constructor(private readonly longer?: WorstLoss) {}

  addBin(packets: number, lost: number): void {
    const place = 2 * (this.bins++ % BINS_PER_WINDOW);
    this.packets += packets - this.ring[place];
    this.lost += lost - this.ring[place + 1];
    this.ring[place] = packets;
    this.ring[place + 1] = lost;
    if (this.lost > 0 && this.bins >= BINS_PER_WINDOW) {
      this.worst = Math.max(this.worst, this.lost / (this.packets + this.lost));
    }
    if (this.bins % BINS_PER_WINDOW === 0) this.longer?.addBin(this.packets, this.lost);
  }

  copy(): WorstLoss {
    const { packets, lost, bins, worst, ring } = this;
    return Object.assign(new WorstLoss(this.longer?.copy()), { packets, lost, bins, worst, ring: ring.slice() });
  }

  /** From this window's length up. The last window takes in the counts of a bin that is not full. */
  rates(packets: number, lost: number): number[] {
    const lastLost = this.lost + lost;
    const last = lastLost === 0 ? 0 : lastLost / (this.packets + packets + lastLost);
    const unpassed = [packets, lost];
    for (let place = 0; place < 2 * (this.bins % BINS_PER_WINDOW); place++) unpassed[place % 2] += this.ring[place];
    return [Math.max(this.worst, last), ...(this.longer?.rates(unpassed[0], unpassed[1]) ?? [])];
  }
}
