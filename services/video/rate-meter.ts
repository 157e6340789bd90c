import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';

const WINDOW: Time = 500 * MILLISECOND;
/** A slow group's window grows to hold this many packets. */
const FEWEST_PACKETS = 4;

/** The rate at which a protocol has lately taken bytes. It falls towards zero once the protocol stops. */
export class RateMeter {
  private readonly packets: { time: Time; bytes: number }[] = [];
  private bytes = 0;

  add(time: Time, bytes: number): void {
    const { packets } = this;
    packets.push({ time, bytes });
    this.bytes += bytes;
    while (packets.length > FEWEST_PACKETS && packets[1].time < time - WINDOW) {
      this.bytes -= packets[0].bytes;
      packets.shift();
    }
  }

  /** Bytes a second; 0 until there is something to measure. */
  rate(now: Time): number {
    const [oldest] = this.packets;
    if (oldest === undefined || oldest.time === now) return 0;
    return ((this.bytes - oldest.bytes) * SECOND) / (now - oldest.time);
  }
}
