import { addLosses, countLosses, type LossCause, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';

const GROUPS_PER_FLOW = 0x10000;
const ONE_LOSS: Readonly<Record<LossCause, LossTally>> = {
  queue: { ...NO_LOSSES, queue: 1 },
  channel: { ...NO_LOSSES, channel: 1 },
  down: { ...NO_LOSSES, down: 1 },
};

/**
 * Writes the causes of lost data packets on the next packet of their group that gets through. The
 * results can then hold a receiver's guess at a gap against its true causes, without a log that grows with the run.
 */
export class LossLedger {
  private readonly unreported = new Map<number, { tally: LossTally; nextSequence: number }>();

  get isEmpty(): boolean {
    return this.unreported.size === 0;
  }

  noteLoss(packet: WirePacket, cause: LossCause): void {
    const tally = addLosses(this.take(packet), ONE_LOSS[cause]);
    this.unreported.set(keyOf(packet), { tally, nextSequence: packet.sequence + 1 });
  }

  annotate(packet: WirePacket): WirePacket {
    if (packet.kind !== PacketKind.data) return packet;
    const tally = this.take(packet);
    if (tally === packet.lostBefore) return packet;
    const copy = packet.copy();
    copy.lostBefore = tally;
    return copy;
  }

  /** The losses just before `packet`, on this link and before it. */
  private take(packet: WirePacket): LossTally {
    const upstream = packet.lostBefore;
    const entry = this.unreported.get(keyOf(packet));
    if (entry === undefined) return upstream;
    this.unreported.delete(keyOf(packet));
    // A hole that no loss explains is a time when the link was pruned: older losses are nobody's now.
    if (entry.nextSequence + countLosses(upstream) !== packet.sequence) return upstream;
    return upstream === NO_LOSSES ? entry.tally : addLosses(entry.tally, upstream);
  }
}

function keyOf(packet: WirePacket): number {
  return packet.flow * GROUPS_PER_FLOW + packet.group;
}
