import { addLosses, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import { SECOND, type Time } from '../../core/time.ts';

/** A packet that is later than this is as good as lost. */
const LONGEST_WAIT: Time = SECOND;
/** Over the latest packet so far. */
const MARGIN = 1.25;

/** The sequence numbers from `from` to before `to` were skipped. */
interface Gap {
  readonly from: number;
  readonly to: number;
  readonly seenAt: Time;
  missing: number;
  /** For the results alone. */
  causes: LossTally;
}

export interface Losses {
  readonly lost: number;
  readonly causes: LossTally;
}

const NONE: Losses = { lost: 0, causes: NO_LOSSES };

/**
 * Tells one stream's lost packets from its late ones. As with TCP's RACK (RFC 8985), a gap is a loss once it has stood for
 * longer than packets have been seen to be late. So on a path that keeps the order, it is one at once.
 */
export class GapTracker {
  /** Of the last `LONGEST_WAIT`, in order. The first `judged` of them have been given up. */
  private readonly gaps: Gap[] = [];
  private judged = 0;

  /** The streams of one path share `patience`. */
  constructor(private readonly patience: { wait: Time } = { wait: 0 }) {}

  /** The first packet of the earliest gap that may yet be filled, or Infinity. */
  get awaitedFrom(): number {
    return this.gaps.find(({ missing }, index) => index >= this.judged && missing > 0)?.from ?? Infinity;
  }

  /** A packet has come that skips `skipped` others. */
  open(now: Time, sequence: number, skipped: number, causes: LossTally = NO_LOSSES): void {
    if (skipped > 0) this.gaps.push({ from: sequence - skipped, to: sequence, seenAt: now, missing: skipped, causes });
  }

  /** A packet has come, for the first time, after a later one. */
  fill(now: Time, sequence: number, causes: LossTally = NO_LOSSES): void {
    const gap = this.gaps.findLast(({ from, to }) => sequence >= from && sequence < to);
    if (gap === undefined) return;
    gap.missing--;
    gap.causes = addLosses(gap.causes, causes);
    this.patience.wait = Math.min(LONGEST_WAIT, Math.max(this.patience.wait, MARGIN * (now - gap.seenAt), 1));
  }

  /** Gives up the gaps that have stood long enough, each once. */
  takeLosses(now: Time): Losses {
    const { gaps } = this;
    let losses = NONE;
    for (; this.judged < gaps.length && gaps[this.judged].seenAt + this.patience.wait <= now; this.judged++) {
      const { missing, causes } = gaps[this.judged];
      if (missing > 0) losses = { lost: losses.lost + missing, causes: addLosses(losses.causes, causes) };
    }
    for (; this.judged > 0 && gaps[0].seenAt + LONGEST_WAIT < now; this.judged--) gaps.shift();
    return losses;
  }
}
