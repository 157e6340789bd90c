import { MILLISECOND, type Time } from '../../core/time.ts';
import { WorstLoss } from './worst-loss.ts';

/** A tenth of the shortest window. */
export const LOSS_BIN: Time = 100 * MILLISECOND;

/** The worst loss over 1, 10 and 100 seconds. Bins count from 0, and stay open for as long as counts can still come. */
export class LossWindows {
  private readonly worst = new WorstLoss(new WorstLoss(new WorstLoss()));
  /** Packets and losses of the open bins, in pairs and in a ring. */
  private readonly open: number[] = [0, 0];
  private readonly mostOpen: number;
  private newest = 0;

  /** A count comes at most `lateness` after one for a later time. */
  constructor(lateness: Time) {
    this.mostOpen = Math.ceil(lateness / LOSS_BIN) + 1;
  }

  add(bin: number, packets: number, lost: number): void {
    const { open } = this;
    while (this.newest < bin) {
      const place = this.placeOf(++this.newest);
      if (this.newest >= this.mostOpen) this.worst.addBin(open[place], open[place + 1]);
      open[place] = 0;
      open[place + 1] = 0;
    }
    open[this.placeOf(bin)] += packets;
    open[this.placeOf(bin) + 1] += lost;
  }

  /** Up to the part of bin `last` that has gone by. */
  rates(last: number): number[] {
    this.add(last, 0, 0);
    const { open, newest } = this;
    const worst = this.worst.copy();
    for (let bin = Math.max(0, newest - this.mostOpen + 1); bin < newest; bin++) {
      worst.addBin(open[this.placeOf(bin)], open[this.placeOf(bin) + 1]);
    }
    return worst.rates(open[this.placeOf(newest)], open[this.placeOf(newest) + 1]);
  }

  private placeOf(bin: number): number {
    return 2 * (bin % this.mostOpen);
  }
}
