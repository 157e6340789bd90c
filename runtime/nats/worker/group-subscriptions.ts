import type { Subscription } from '@nats-io/transport-node';
import { PacketKind, type WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { groupChannel } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';

/**
 * Keeps a shaper subscribed to a group while one of its links has a member downstream, which it
 * learns from the joins and leaves that it carries upstream. This decides only who hears a batch unasked.
 */
export class GroupSubscriptions {
  private readonly groups = new Map<number, { members: number; subscription: Subscription }>();
  /** Packets keep coming until a leave has arrived. */
  private leaving: { channel: number; arrival: Time }[] = [];

  constructor(private readonly bus: Bus) {}

  note(signal: WirePacket, arrival: Time): void {
    const channel = groupChannel(signal.flow, signal.group);
    const group = this.groups.get(channel);
    if (signal.kind === PacketKind.leave) this.leaving.push({ channel, arrival });
    else if (group !== undefined) group.members++;
    else this.groups.set(channel, { members: 1, subscription: this.bus.subscribe(this.bus.subjects.group(channel)) });
  }

  advanceTo(now: Time): void {
    if (this.leaving.length === 0) return;
    for (const { channel, arrival } of this.leaving) {
      const group = this.groups.get(channel);
      if (arrival >= now || group === undefined || --group.members > 0) continue;
      group.subscription.unsubscribe();
      this.groups.delete(channel);
    }
    this.leaving = this.leaving.filter(({ arrival }) => arrival >= now);
  }
}
