import { Ecn, type Packet } from '../../core/packet.ts';
import { LONG_AGO, MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import { SECOND_OF_PAIR } from './header.ts';
import { PairGaps } from './pair-gaps.ts';

/** A queue is a wait longer than this many packets' time and this margin. */
const QUEUE = { packets: 1.5, margin: 3 * MILLISECOND };
/** The least delay is forgotten after one or two of these, in case the route has changed. */
const MEMORY: Time = 30 * SECOND;

/** What an epoch's packets tell of the path. */
export interface Reading {
  /** The least wait of any packet: a queue that never emptied. */
  readonly standing: Time;
  readonly latest: Time;
  readonly mean: Time;
  readonly receiveRate: number;
  readonly packets: number;
  readonly lost: number;
  /** Marks, and losses that came with a queue. */
  readonly signals: number;
}

/** Measures the queue by one-way delay. Only differences of delay count, so the clocks need not agree. */
export class PathWatch {
  readonly pairs = new PairGaps();
  /** The wait of the newest packet. */
  wait: Time = 0;
  tolerance: Time = Infinity;
  heardAt: Time = LONG_AGO;
  private waitBefore: Time = 0;
  private least: Time = Infinity;
  private leastBefore: Time = Infinity;
  private forgetAt: Time = LONG_AGO;
  private firstOfPairAt: Time = LONG_AGO;
  private readAt: Time = LONG_AGO;
  private standing: Time = Infinity;
  private waits: Time = 0;
  private packets = 0;
  private bytes = 0;
  private lost = 0;
  private signals = 0;

  /** Returns how many of the `lost` packets before this one, and itself if it is marked, tell of congestion. */
  see(packet: Packet, lost: number, now: Time): number {
    const delay = now - packet.sentAt;
    if (delay < this.least) this.least = delay;
    this.waitBefore = this.wait;
    const wait = (this.wait = delay - Math.min(this.least, this.leastBefore));
    if (wait < this.standing) this.standing = wait;
    if (this.readAt === LONG_AGO) this.readAt = now;
    this.heardAt = now;
    this.waits += wait;
    this.packets++;
    this.bytes += packet.size;
    this.lost += lost;
    // Under jitter two packets' waits prove no queue.
    const queued = lost > 0 && this.pairs.agree && Math.min(wait, this.waitBefore) > this.tolerance;
    const signals = (queued ? lost : 0) + (packet.ecn === Ecn.congested ? 1 : 0);
    this.signals += signals;
    return signals;
  }

  /** It was taken for lost, and its delay is no queue's. */
  seeLate({ size }: Packet): void {
    this.bytes += size;
    this.lost = Math.max(0, this.lost - 1);
  }

  seeBase({ flags }: Packet, lost: number, now: Time): void {
    if ((flags & SECOND_OF_PAIR) === 0) this.firstOfPairAt = now;
    else if (lost === 0 && this.firstOfPairAt !== LONG_AGO) {
      this.pairs.add(now - this.firstOfPairAt);
      if (this.pairs.areEnough) this.tolerance = QUEUE.packets * this.pairs.typical + QUEUE.margin + this.pairs.scatter;
    }
  }

  /** Ends an epoch, which has had a packet. */
  read(now: Time): Reading {
    const { standing, wait: latest, packets, lost, signals } = this;
    const receiveRate = (8 * this.bytes * SECOND) / Math.max(1, now - this.readAt);
    const reading = { standing, latest, mean: this.waits / packets, receiveRate, packets, lost, signals };
    this.standing = Infinity;
    this.waits = this.packets = this.bytes = this.lost = this.signals = 0;
    this.readAt = now;
    if (now >= this.forgetAt) [this.leastBefore, this.least, this.forgetAt] = [this.least, Infinity, now + MEMORY];
    return reading;
  }
}
