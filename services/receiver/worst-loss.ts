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
  private readonly ring: number[] = Array.from({ length: 2 * BINS_PER_WINDOW }, () => 0);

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

  /** From this window's length up. A window longer than the time measured has the `overall` rate. */
  rates(overall: number): number[] {
    return [this.bins >= BINS_PER_WINDOW ? this.worst : overall, ...(this.longer?.rates(overall) ?? [])];
  }
}
