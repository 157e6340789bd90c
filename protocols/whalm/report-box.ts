import { type BandwidthReport, NO_PERIOD } from './messages.ts';

/** A report that comes later than this many periods is ignored. */
const PERIODS_REMEMBERED = 32;
/** A receiver counts as gone once it has missed this many of its turns to report (RFC 3550, section 6.3.5). */
const TURNS_UNTIL_GONE = 5;

/** What one control period brought. */
interface Sample {
  /** They include the last report of the slowest receiver, even if it sent none in this period. */
  readonly bandwidths: readonly number[];
  /** Equation 10 with m = 0: each report stands for as many receivers as its chance was small. */
  readonly counted: number;
  /** How much of the period's reports had come, judged from their timer settings. */
  readonly progress: number;
}

interface Slowest {
  readonly ssrc: number;
  readonly bandwidth: number;
  /** The turns that it has had since that report, counted by its chances. */
  turns: number;
}

/** Gathers the receivers' reports for the sender. On a long path they may answer an earlier period. */
export class ReportBox {
  private readonly chances = new Map<number, number>();
  private bandwidths: number[] = [];
  private counted = 0;
  private rankSum = 0;
  private slowestInPeriod: Slowest | undefined = undefined;
  /** Of earlier periods, until it reports again. A base layer that outgrew it would crowd out its control reports. */
  private slowest: Slowest | undefined = undefined;

  get size(): number {
    return this.bandwidths.length;
  }

  open(periodId: number, chance: number): void {
    this.chances.set(periodId, chance).delete(periodId - PERIODS_REMEMBERED);
    if (this.slowest === undefined) return;
    if (this.slowest.turns >= TURNS_UNTIL_GONE) this.slowest = undefined;
    else this.slowest.turns += chance;
  }

  add(ssrc: number, { periodId, bandwidth, rank }: BandwidthReport): void {
    const chance = this.chances.get(periodId);
    if (chance === undefined && periodId !== NO_PERIOD) return;
    this.bandwidths.push(bandwidth);
    if (chance !== undefined) this.counted += 1 / chance;
    this.rankSum += rank;
    if (ssrc === this.slowest?.ssrc) this.slowest = undefined;
    if (bandwidth < (this.slowestInPeriod?.bandwidth ?? Infinity)) this.slowestInPeriod = { ssrc, bandwidth, turns: 0 };
  }

  take(): Sample {
    const { bandwidths, counted, rankSum, slowest, slowestInPeriod } = this;
    // Reports come in the order of their ranks, which are uniform, so the mean rank is half the way covered.
    const progress = rankSum > 0 ? Math.min(1, (2 * rankSum) / bandwidths.length) : 1;
    if (slowest && slowest.bandwidth < (slowestInPeriod?.bandwidth ?? Infinity)) bandwidths.push(slowest.bandwidth);
    else this.slowest = slowestInPeriod;
    this.slowestInPeriod = undefined;
    this.bandwidths = [];
    this.counted = this.rankSum = 0;
    return { bandwidths, counted, progress };
  }

  /** Ignores the reports that are still on their way. */
  refuseStragglers(): void {
    this.chances.clear();
  }
}
