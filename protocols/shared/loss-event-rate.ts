import { LONG_AGO, type Time } from '../../core/time.ts';

/** RFC 5348, section 5.4, newest first. */
const WEIGHTS: readonly number[] = [1, 1, 1, 1, 0.8, 0.6, 0.4, 0.2];

/** The loss-event rate from the packets since the newest event began and the intervals before it, newest first. */
export function weighLossIntervals(open: number, closed: readonly number[]): number {
  const count = Math.min(closed.length, WEIGHTS.length);
  let weights = 0;
  let withOpen = 0;
  let withoutOpen = 0;
  for (let index = 0; index < count; index++) {
    weights += WEIGHTS[index];
    withOpen += WEIGHTS[index] * (index === 0 ? open : closed[index - 1]);
    withoutOpen += WEIGHTS[index] * closed[index];
  }
  return count === 0 ? 0 : weights / Math.max(withOpen, withoutOpen);
}

/**
 * TFRC's loss-event rate (RFC 5348, section 5), without history discounting. The caller tells lost packets from
 * late ones, so a loss counts at once, and not only after three later packets.
 */
export class LossEventRate {
  private readonly closed: number[] = [];
  /** Packets, lost ones included, since the newest event began or, before the first, since the start. */
  private open = 0;
  private eventStart: Time = LONG_AGO;
  private lastArrival: Time = LONG_AGO;

  /**
   * `firstInterval` is asked at the first loss for the packets to put before it, as the slow start says
   * little (section 6.3.1): `1 / lossEventRateFor(path, receiveRate)`. Without it they are counted.
   */
  constructor(private readonly firstInterval?: () => number) {}

  /** 0 until the first loss. */
  get rate(): number {
    return weighLossIntervals(this.open, this.closed);
  }

  /** A packet arrived, `lost` packets after the one before it. Returns how many loss events those began. */
  receive(now: Time, lost: number, roundTrip: Time): number {
    const before = this.lastArrival === LONG_AGO ? now : this.lastArrival;
    let events = 0;
    for (let index = 1; index <= lost; index++) {
      // Section 5.2: lost packets would have arrived evenly between their neighbours.
      const due = before + ((now - before) * index) / (lost + 1);
      if (due > this.eventStart + roundTrip) {
        this.beginEvent(due);
        events++;
      }
      this.open++;
    }
    this.open++;
    this.lastArrival = now;
    return events;
  }

  /** Counts packets as delivered that did not arrive, such as those put down to a radio link. */
  excuse(packets: number): void {
    this.open += packets;
  }

  private beginEvent(time: Time): void {
    const interval = this.closed.length === 0 && this.firstInterval ? this.firstInterval() : this.open;
    this.closed.unshift(Math.max(1, interval));
    if (this.closed.length > WEIGHTS.length) this.closed.pop();
    this.open = 0;
    this.eventStart = time;
  }
}
