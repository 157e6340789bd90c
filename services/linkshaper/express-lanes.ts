import { fingerprint } from '../../core/fingerprint.ts';
import type { LinkPhase } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import { LONG_AGO, SECOND, type Time } from '../../core/time.ts';

export const BIT_NANOSECONDS_PER_BYTE = 8 * SECOND;

/** A link's row, which is one line of the processor's cache. */
const enum Cell {
  openUntil,
  busyUntil,
  bandwidth,
  delay,
  packets,
  bytes,
  hash,
  width = 8,
}

/**
 * Most packets find their link idle, and meet no loss, jitter or change. A shaper opens its lane for as long as that
 * holds, and collects the sums afterwards. A large run waits mostly for memory, and here all links lie side by side.
 */
export class ExpressLanes {
  private readonly cells: Float64Array;

  constructor(links: number) {
    this.cells = new Float64Array(links * Cell.width);
  }

  /** Gives the packet's arrival, or 0 if it must be offered to the shaper. */
  pass(now: Time, link: number, packet: WirePacket): Time {
    const { cells } = this;
    const row = link * Cell.width;
    if (!(now < cells[row + Cell.openUntil]) || cells[row + Cell.busyUntil] > now || packet.isSignal) return 0;
    const finish = now + (packet.size * BIT_NANOSECONDS_PER_BYTE) / cells[row + Cell.bandwidth];
    if (finish >= cells[row + Cell.openUntil]) return 0;
    cells[row + Cell.busyUntil] = finish;
    cells[row + Cell.packets]++;
    cells[row + Cell.bytes] += packet.size;
    this.hash(now, link, packet);
    return Math.ceil(finish) + cells[row + Cell.delay];
  }

  /** Adds a packet to the link's running hash, whichever way it goes. */
  hash(now: Time, link: number, packet: WirePacket): void {
    const { cells } = this;
    cells[link * Cell.width + Cell.hash] = fingerprint(cells[link * Cell.width + Cell.hash] | 0, now, packet);
  }

  hashOf(link: number): number {
    return this.cells[link * Cell.width + Cell.hash] | 0;
  }

  /** For the packets whose last bit goes before `until`. */
  open(link: number, until: Time, busyUntil: Time, { bandwidth, delay }: LinkPhase): void {
    const { cells } = this;
    const row = link * Cell.width;
    cells[row + Cell.openUntil] = until;
    cells[row + Cell.busyUntil] = busyUntil;
    cells[row + Cell.bandwidth] = bandwidth;
    cells[row + Cell.delay] = delay;
  }

  close(link: number): void {
    this.cells[link * Cell.width + Cell.openUntil] = LONG_AGO;
  }

  /** What has passed since it was last asked, if anything has. */
  collect(link: number): { packets: number; bytes: number; busyUntil: Time } | undefined {
    const { cells } = this;
    const row = link * Cell.width;
    if (cells[row + Cell.packets] === 0) return undefined;
    const passed = {
      packets: cells[row + Cell.packets],
      bytes: cells[row + Cell.bytes],
      busyUntil: cells[row + Cell.busyUntil],
    };
    cells[row + Cell.packets] = cells[row + Cell.bytes] = 0;
    return passed;
  }
}
