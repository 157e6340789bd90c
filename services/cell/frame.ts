import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { Waiting } from '../linkshaper/queues/line.ts';
import type { StationWire } from './station-wire.ts';

/** A packet on its way over the medium. */
export class Frame extends Waiting {
  constructor(
    packet: WirePacket,
    offeredAt: Time,
    /** One, or for a broadcast one for each station that was a member when it came. */
    public wires: readonly StationWire[],
  ) {
    super(packet, offeredAt);
  }

  /** Loses it for each station that has just gone down. */
  followOutage(now: Time): void {
    if (this.wires.every(({ phase }) => phase.up)) return;
    for (const wire of this.wires) {
      if (wire.phase.up) continue;
      if (wire.inHand === this) {
        wire.inHand = undefined;
        wire.meter.turnTo(this.offeredAt);
      } else wire.meter.release(this.offeredAt, now);
      wire.lose(now, this.packet, 'down');
    }
    this.wires = this.wires.filter(({ phase }) => phase.up);
  }
}
