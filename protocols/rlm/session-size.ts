import type { Timer } from '../../core/clock.ts';
import { mix } from '../../core/hash.ts';
import { CONTROL_GROUP, type Host } from '../../core/host.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { Message, MESSAGE_BYTES } from './messages.ts';

// RFC 3550, section 6.3.
const SHORTEST_INTERVAL: Time = 5 * SECOND;
const RECONSIDERATION_OFFSET = Math.E - 1.5;
const TIMEOUT_IN_INTERVALS = 5;

const MOST_MEMBERS_KEPT = 128;

/**
 * Counts a session's receivers as RTCP does: each says now and then that it is there, less often the
 * more it has heard, so that the messages share a fixed rate. A large session is counted by a
 * sample (RFC 2762), so memory does not grow with the square of its size.
 */
export class SessionSize {
  /** This receiver included. */
  estimate = 1;
  /** The members, in two arrays: thousands of receivers each keep these, and a map takes ten times the memory. */
  private readonly addresses = new Int32Array(MOST_MEMBERS_KEPT + 1);
  private readonly heardAt = new Float64Array(MOST_MEMBERS_KEPT + 1);
  private members = 0;
  /** A member stands for `sampling` receivers. These, by address, were last heard when the sample was thinner. */
  private standsForMore: Map<number, number> | undefined = undefined;
  /** One member in this many is kept. It is a power of two. */
  private sampling = 1;
  private lastSent: Time;
  private hasSent = false;
  private readonly timer: Timer;

  constructor(
    private readonly host: Host,
    private readonly controlBandwidth: number,
  ) {
    this.lastSent = host.now;
    this.timer = host.timer(() => this.reconsider());
    this.timer.start(this.drawInterval());
  }

  hear(address: number): void {
    if (!this.isSampled(address)) return;
    const { addresses, members } = this;
    let member = 0;
    while (member < members && addresses[member] !== address) member++;
    if (member === members) addresses[this.members++] = address;
    else this.estimate -= this.standsFor(address);
    this.standsForMore?.delete(address);
    this.estimate += this.sampling;
    this.heardAt[member] = this.host.now;
    if (this.members <= MOST_MEMBERS_KEPT) return;
    this.sampling *= 2;
    this.keepOnly((other) => this.isSampled(other));
  }

  private standsFor(address: number): number {
    return Math.max(this.standsForMore?.get(address) ?? 0, this.sampling);
  }

  private isSampled(address: number): boolean {
    return (mix(mix(mix(0, address), this.host.address), 0) & (this.sampling - 1)) === 0;
  }

  private keepOnly(keeps: (address: number, heardAt: Time) => boolean): void {
    const { addresses, heardAt, members } = this;
    this.members = 0;
    this.estimate = 1;
    for (let member = 0; member < members; member++) {
      const address = addresses[member];
      if (keeps(address, heardAt[member])) {
        addresses[this.members] = address;
        heardAt[this.members++] = heardAt[member];
        this.estimate += this.standsFor(address);
      } else this.standsForMore?.delete(address);
    }
  }

  private thickenSample(): void {
    const kept = this.addresses.subarray(0, this.members);
    this.standsForMore = new Map(Array.from(kept, (address) => [address, this.standsFor(address)]));
    this.sampling /= 2;
  }

  private get meanInterval(): Time {
    return Math.max(
      SHORTEST_INTERVAL / (this.hasSent ? 1 : 2),
      (this.estimate * MESSAGE_BYTES * 8 * SECOND) / this.controlBandwidth,
    );
  }

  private drawInterval(): Time {
    return (this.meanInterval * this.host.random.between(0.5, 1.5)) / RECONSIDERATION_OFFSET;
  }

  /** Waits on if the session has grown meanwhile, which stops a flood when thousands start together. */
  private reconsider(): void {
    const { now } = this.host;
    const due = Math.round(this.lastSent + this.drawInterval());
    if (due > now) return this.timer.start(due - now);
    this.host.sendToGroup(CONTROL_GROUP, MESSAGE_BYTES, { flags: Message.presence });
    this.lastSent = now;
    this.hasSent = true;

    const silentSince = now - TIMEOUT_IN_INTERVALS * this.meanInterval;
    this.keepOnly((_, heardAt) => heardAt >= silentSince);
    if (this.sampling > 1 && this.estimate < (this.sampling * MOST_MEMBERS_KEPT) / 4) this.thickenSample();
    this.timer.start(this.drawInterval());
  }
}
