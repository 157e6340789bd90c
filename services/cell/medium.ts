// The distributed coordination function of IEEE 802.11, without RTS/CTS, among radios that all hear each other.
import { DIFS, SLOT } from '../../core/airtime.ts';
import { Heap, type HeapItem } from '../../core/heap.ts';
import type { Time } from '../../core/time.ts';

/**
 * Decides who sends next. All backoffs count down together, and stand still while the medium is busy. So each is kept
 * as the number of the idle slot at which it ends, and a frame costs nothing for the radios that go on waiting.
 */
export class Medium<Radio extends HeapItem> {
  private readonly waiting = new Heap<Radio>();
  /** The idle slots so far, and the time from which more are counted. */
  private slots = 0;
  private countsFrom: Time = DIFS;

  /** When the next backoff ends. */
  get nextStart(): Time {
    const { first } = this.waiting;
    return first === undefined ? Infinity : this.countsFrom + (first.key - this.slots) * SLOT;
  }

  /** The radio counts its `backoff` slots from the first that begins after `time`. */
  contend(radio: Radio, time: Time, backoff: number): void {
    const missed = time < this.countsFrom ? 0 : Math.floor((time - this.countsFrom) / SLOT) + 1;
    radio.key = this.slots + missed + backoff;
    this.waiting.place(radio);
  }

  withdraw(radio: Radio): void {
    this.waiting.remove(radio);
  }

  /** Moves the radios that send at `nextStart` into `winners`. Several collide. Call `occupy` next. */
  seize(winners: Radio[]): void {
    const { waiting } = this;
    this.slots = (waiting.first as Radio).key;
    for (let radio = waiting.first; radio?.key === this.slots; radio = waiting.first) {
      waiting.remove(radio);
      winners.push(radio);
    }
  }

  occupy(until: Time): void {
    this.countsFrom = until + DIFS;
  }
}
