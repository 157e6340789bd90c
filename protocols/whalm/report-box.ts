import type { BandwidthReport } from './messages.ts';

/** A report that comes later than this many periods is ignored. */
const PERIODS_REMEMBERED = 32;

/** What one control period brought. */
interface Sample {
  readonly bandwidths: readonly number[];
  /** Equation 10 with m = 0: each report stands for as many receivers as its chance was small. */
  readonly counted: number;
  /** How much of the period's reports had come, judged from their timer settings. */
  readonly progress: number;
}

/** Gathers the receivers' reports for the sender. On a long path they may answer an earlier period. */
export class ReportBox {
  private readonly chances = new Map<number, number>();
  private bandwidths: number[] = [];
  private counted = 0;
  private rankSum = 0;

  get size(): number {
    return this.bandwidths.length;
  }

  open(periodId: number, chance: number): void {
    this.chances.set(periodId, chance).delete(periodId - PERIODS_REMEMBERED);
  }

  add({ periodId, bandwidth, rank }: BandwidthReport): void {
    const chance = this.chances.get(periodId);
    if (chance === undefined) return;
    this.bandwidths.push(bandwidth);
    this.counted += 1 / chance;
    this.rankSum += rank;
  }

  take(): Sample {
    const { bandwidths, counted, rankSum } = this;
    this.bandwidths = [];
    this.counted = this.rankSum = 0;
    // Reports come in the order of their ranks, which are uniform, so the mean rank is half the way covered.
    return { bandwidths, counted, progress: rankSum > 0 ? Math.min(1, (2 * rankSum) / bandwidths.length) : 1 };
  }

  /** Ignores the reports that are still on their way. */
  refuseStragglers(): void {
    this.chances.clear();
  }
}
