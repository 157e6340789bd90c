import { SECOND, type Time } from '../../core/time.ts';

/** Both specifications measure the rate that arrives over this long. */
const WINDOW: Time = SECOND / 2;
/** Where reports are lost, earlier ones fill the window, from this far back at most. */
const OLDEST: Time = 4 * WINDOW;

/** The rate at which packets arrive, from the gaps between those that reports have told of. */
export class ArrivalRate {
  private readonly gaps: { readonly from: Time; readonly to: Time }[] = [];
  private last: Time | undefined = undefined;

  constructor(private readonly packetSize: number) {}

  add(at: Time): void {
    if (this.last !== undefined) this.gaps.push({ from: this.last, to: at });
    this.last = at;
  }

  /** A report was lost, so nothing is known of the time until the next arrival. */
  skip(): void {
    this.last = undefined;
  }

  /** Bits a second. Undefined until the gaps fill a window. */
  measure(): number | undefined {
    const { gaps, last = Infinity } = this;
    let [first, span] = [gaps.length, 0];
    while (span < WINDOW && first > 0 && gaps[first - 1].to > last - OLDEST) {
      const { from, to } = gaps[--first];
      span += to - from;
    }
    gaps.splice(0, first);
    return span < WINDOW ? undefined : (8 * this.packetSize * gaps.length * SECOND) / span;
  }
}
