import { Heap, type HeapItem } from '../../../core/heap.ts';
import { LONG_AGO, type Time } from '../../../core/time.ts';

const enum Fate {
  inFlight,
  lost,
  delivered,
}

/** A segment that is not yet cumulatively acknowledged, as of its latest transmission. */
export class SentSegment implements HeapItem {
  /** Its number. */
  key = 0;
  /** Counts the connection's transmissions, since many may share a time. */
  order = 0;
  position = -1;
  fate: Fate = Fate.inFlight;
  sentAt: Time = LONG_AGO;
  isRepeat = false;
  /** Once delivered: all from this one up to that are. */
  deliveredUpTo = 0;
  /** Its neighbours among those in flight. */
  earlier: SentSegment = this;
  later: SentSegment = this;

  // The rate sampler's.
  priorDelivered = 0;
  priorDeliveredAt: Time = LONG_AGO;
  flightBeganAt: Time = LONG_AGO;
  applicationLimited = false;
}

const FIRST_CAPACITY = 16;

/**
 * What has become of each outstanding segment (RFC 6675, section 3). Nothing searches the window: those in flight are
 * listed in the order of their sending (RFC 8985, section 6.2), the lost are in a heap, and a SACK block jumps over what
 * earlier ones covered.
 */
export class Scoreboard {
  /** RFC 6675's pipe. */
  inFlight = 0;
  repeatsInFlight = 0;
  /** Delivered, but beyond a gap. */
  sacked = 0;
  /** Over the connection's life. */
  losses = 0;
  private next: number;
  private transmissions = 0;
  /** By number, in a ring whose length is a power of two. Its segments are used again. */
  private ring: (SentSegment | undefined)[] = Array.from({ length: FIRST_CAPACITY });
  /** Joins the two ends of the list. */
  private readonly flight = new SentSegment();
  private readonly lost = new Heap<SentSegment>();

  constructor(
    private oldest: number,
    private readonly onDelivered: (segment: SentSegment) => void,
  ) {
    this.next = oldest;
  }

  get longestInFlight(): SentSegment | undefined {
    return this.inFlight > 0 ? this.flight.later : undefined;
  }

  /** The lowest that is lost and not yet sent again. */
  get firstLost(): number | undefined {
    return this.lost.first?.key;
  }

  /** For the next new segment, or for an outstanding one that is not known to be delivered. */
  noteSent(number: number, now: Time): SentSegment {
    const isRepeat = number < this.next;
    const segment = isRepeat ? this.withdraw(this.at(number)) : this.addSegment();
    segment.isRepeat = isRepeat;
    segment.sentAt = now;
    segment.order = ++this.transmissions;
    this.putInFlight(segment, this.flight.earlier);
    return segment;
  }

  acknowledgeUpTo(expected: number): void {
    for (; this.oldest < expected; this.oldest++) {
      const segment = this.at(this.oldest);
      if (segment.fate === Fate.delivered) this.sacked--;
      else this.deliver(segment);
    }
  }

  acknowledgeBlock(from: number, to: number): void {
    if (from < this.oldest) return;
    let number = from;
    while (number < to) {
      const segment = this.at(number);
      if (segment.fate !== Fate.delivered) {
        this.sacked++;
        this.deliver(segment);
      }
      number = segment.deliveredUpTo;
    }
    this.at(from).deliveredUpTo = number;
  }

  markLost(segment: SentSegment): void {
    this.withdraw(segment).fate = Fate.lost;
    this.lost.place(segment);
    this.losses++;
  }

  /** After a false alarm: they were sent before all that is in flight. */
  restoreLost(): void {
    const segments: SentSegment[] = [];
    while (this.lost.first !== undefined) segments.push(this.withdraw(this.lost.first));
    this.losses -= segments.length;
    for (const segment of segments.sort((a, b) => b.order - a.order)) this.putInFlight(segment, this.flight);
  }

  private at(number: number): SentSegment {
    return this.ring[number & (this.ring.length - 1)] as SentSegment;
  }

  private addSegment(): SentSegment {
    if (this.next - this.oldest === this.ring.length) {
      const wider: (SentSegment | undefined)[] = Array.from({ length: 2 * this.ring.length });
      for (let number = this.oldest; number < this.next; number++) wider[number & (wider.length - 1)] = this.at(number);
      this.ring = wider;
    }
    const segment = (this.ring[this.next & (this.ring.length - 1)] ??= new SentSegment());
    segment.key = this.next++;
    return segment;
  }

  private deliver(segment: SentSegment): void {
    this.withdraw(segment).fate = Fate.delivered;
    segment.deliveredUpTo = segment.key + 1;
    this.onDelivered(segment);
  }

  private putInFlight(segment: SentSegment, earlier: SentSegment): void {
    segment.fate = Fate.inFlight;
    segment.earlier = earlier;
    segment.later = earlier.later;
    earlier.later = segment.later.earlier = segment;
    this.inFlight++;
    if (segment.isRepeat) this.repeatsInFlight++;
  }

  /** Takes it off the list or the heap, whichever holds it. */
  private withdraw(segment: SentSegment): SentSegment {
    if (segment.fate === Fate.lost) this.lost.remove(segment);
    else {
      segment.earlier.later = segment.later;
      segment.later.earlier = segment.earlier;
      this.inFlight--;
      if (segment.isRepeat) this.repeatsInFlight--;
    }
    return segment;
  }
}
