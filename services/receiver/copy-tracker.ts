import type { WirePacket } from '../../core/packet.ts';

interface Copies {
  /** The sum of the shares of those whose fate is known. */
  known: number;
  hasArrived: boolean;
  /** The notice of the one that was dropped last. */
  lastDrop: WirePacket | undefined;
}

/**
 * Follows the packets that a link has duplicated, until the fate of each copy is known. Such a packet is received once
 * if any copy arrives, and lost once if none does. The outcome does not depend on when the notices come.
 */
export class CopyTracker {
  /** By the packet's identity. */
  private readonly open = new Map<number, Copies>();

  /** Whether it is the first of its copies to arrive. */
  arrive(packet: WirePacket): boolean {
    const copies = this.account(packet);
    const isFirst = !copies.hasArrived;
    copies.hasArrived = true;
    return isFirst;
  }

  /** Gives the notice that stands for the packet's loss, once every copy has been dropped. */
  drop(notice: WirePacket): WirePacket | undefined {
    const copies = this.account(notice);
    const last = copies.lastDrop ?? notice;
    copies.lastDrop = (notice.sentAt - last.sentAt || notice.flags - last.flags) > 0 ? notice : last;
    return copies.known < 1 || copies.hasArrived ? undefined : copies.lastDrop;
  }

  private account({ identity, share }: WirePacket): Copies {
    const copies = this.open.get(identity) ?? { known: 0, hasArrived: false, lastDrop: undefined };
    copies.known += share;
    if (copies.known < 1) this.open.set(identity, copies);
    else this.open.delete(identity);
    return copies;
  }
}
