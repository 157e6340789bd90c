import { fingerprint } from '../../core/fingerprint.ts';
import type { LinkPhase } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import { LONG_AGO, SECOND, type Time } from '../../core/time.ts';

export const BIT_NANOSECONDS_PER_BYTE = 8 * SECOND;
export const NOT_PASSED = -1;

// A link's row, which is one line of the processor's cache.
const OPEN_UNTIL = 0;
const BUSY_UNTIL = 1;
const BANDWIDTH = 2;
const DELAY = 3;
const PACKETS = 4;
const BYTES = 5;
const HASH = 6;
const ROW = 8;

/**
 * Most packets find their link idle, and meet no loss, jitter or change. A shaper opens its lane for as long as that
 * holds, and collects the sums afterwards. A large run waits mostly for memory, and here all links lie side by side.
 */
export class ExpressLanes {
  private readonly cells: Float64Array;

  constructor(links: number) {
    this.cells = new Float64Array(links * ROW);
  }

  /** Gives the packet's arrival, or `NOT_PASSED` if it must be offered to the shaper. */
  pass(now: Time, link: number, packet: WirePacket): Time {
    const { cells } = this;
    const row = link * ROW;
    if (!(now < cells[row + OPEN_UNTIL]) || cells[row + BUSY_UNTIL] > now || packet.isSignal) return NOT_PASSED;
    const finish = now + (packet.size * BIT_NANOSECONDS_PER_BYTE) / cells[row + BANDWIDTH];
    if (finish >= cells[row + OPEN_UNTIL]) return NOT_PASSED;
    cells[row + BUSY_UNTIL] = finish;
    cells[row + PACKETS]++;
    cells[row + BYTES] += packet.size;
    this.hash(now, link, packet);
    return Math.ceil(finish) + cells[row + DELAY];
  }

  /** Adds a packet to the link's running hash, whichever way it goes. */
  hash(now: Time, link: number, packet: WirePacket): void {
    const { cells } = this;
    cells[link * ROW + HASH] = fingerprint(cells[link * ROW + HASH] | 0, now, packet);
  }

  hashOf(link: number): number {
    return this.cells[link * ROW + HASH] | 0;
  }

  /** For the packets whose last bit goes before `until`. */
  open(link: number, until: Time, busyUntil: Time, { bandwidth, delay }: LinkPhase): void {
    const { cells } = this;
    const row = link * ROW;
    cells[row + OPEN_UNTIL] = until;
    cells[row + BUSY_UNTIL] = busyUntil;
    cells[row + BANDWIDTH] = bandwidth;
    cells[row + DELAY] = delay;
  }

  close(link: number): void {
    this.cells[link * ROW + OPEN_UNTIL] = LONG_AGO;
  }

  /** What has passed since it was last asked, if anything has. */
  collect(link: number): { packets: number; bytes: number; busyUntil: Time } | undefined {
    const { cells } = this;
    const row = link * ROW;
    if (cells[row + PACKETS] === 0) return undefined;
    const passed = { packets: cells[row + PACKETS], bytes: cells[row + BYTES], busyUntil: cells[row + BUSY_UNTIL] };
    cells[row + PACKETS] = cells[row + BYTES] = 0;
    return passed;
  }
}
