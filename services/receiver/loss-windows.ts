import { MILLISECOND, type Time } from '../../core/time.ts';
import { WorstLoss } from './worst-loss.ts';

/** A tenth of the shortest window. */
export const LOSS_BIN: Time = 100 * MILLISECOND;

/** The worst loss over 1, 10 and 100 seconds. A bin stays open for as long as word of its losses can still come. */
export class LossWindows {
  private readonly worst = new WorstLoss(new WorstLoss(new WorstLoss()));
  /** Packets and losses of the open bins, in pairs and in a ring. */
  private readonly open: number[] = [];
  private readonly mostOpen: number;
  /** The newest bin, counted from 0. */
  private newest = 0;

  constructor(lateness: Time) {
    this.mostOpen = Math.ceil(lateness / LOSS_BIN) + 1;
    this.open.push(0, 0);
  }

  /** Ends the newest bin. */
  endBin(packets: number): void {
    const { open } = this;
    open[this.placeOf(this.newest)] = packets;
    const place = this.placeOf(++this.newest);
    if (this.newest >= this.mostOpen) this.worst.addBin(open[place], open[place + 1]);
    open[place] = 0;
    open[place + 1] = 0;
  }

  lose(bin: number): void {
    this.open[this.placeOf(bin) + 1]++;
  }

  /** `packets` are those of the newest bin so far. */
  rates(packets: number): number[] {
    const { open, newest } = this;
    const worst = this.worst.copy();
    for (let bin = Math.max(0, newest - this.mostOpen + 1); bin < newest; bin++) {
      worst.addBin(open[this.placeOf(bin)], open[this.placeOf(bin) + 1]);
    }
    return worst.rates(packets, open[this.placeOf(newest) + 1]);
  }

  private placeOf(bin: number): number {
    return 2 * (bin % this.mostOpen);
  }
}
