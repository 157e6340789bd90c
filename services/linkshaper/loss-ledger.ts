import { addLosses, countLosses, type LossCause, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';

const GROUPS_PER_FLOW = 0x10000;
const ONE_LOSS: Readonly<Record<LossCause, LossTally>> = {
  queue: { ...NO_LOSSES, queue: 1 },
  channel: { ...NO_LOSSES, channel: 1 },
  down: { ...NO_LOSSES, down: 1 },
};

/** Lost packets in a row, up to the one before `end`. */
interface Gap {
  end: number;
  tally: LossTally;
}

/**
 * Writes the causes of lost data packets on the next packet of their group that gets through. The
 * results can then hold a receiver's guess at a gap against its true causes, without a log that grows with the run.
 */
export class LossLedger {
  /** In order of sequence. A queue can drop a packet while earlier ones still wait, so a group may have several. */
  private readonly unreported = new Map<number, Gap[]>();

  get isEmpty(): boolean {
    return this.unreported.size === 0;
  }

  noteLoss(packet: WirePacket, cause: LossCause): void {
    const gap = { end: packet.sequence + 1, tally: addLosses(packet.lostBefore, ONE_LOSS[cause]) };
    const gaps = this.unreported.get(keyOf(packet));
    if (gaps === undefined) return void this.unreported.set(keyOf(packet), [gap]);
    const place = countBefore(gaps, packet);
    if (place > 0 && gaps[place - 1].end + countLosses(gap.tally) === gap.end) {
      gap.tally = addLosses(gaps[place - 1].tally, gap.tally);
      gaps[place - 1] = gap;
    } else gaps.splice(place, 0, gap);
  }

  annotate(packet: WirePacket): WirePacket {
    const gaps = packet.kind === PacketKind.data ? this.unreported.get(keyOf(packet)) : undefined;
    const passed = gaps === undefined ? 0 : countBefore(gaps, packet);
    if (gaps === undefined || passed === 0) return packet;
    let tally = packet.lostBefore;
    // A hole that no loss explains is a time when the link was pruned: older losses are nobody's now.
    for (let place = passed - 1; place >= 0 && gaps[place].end + countLosses(tally) === packet.sequence; place--) {
      tally = addLosses(gaps[place].tally, tally);
    }
    if (passed === gaps.length) this.unreported.delete(keyOf(packet));
    else for (let left = passed; left > 0; left--) gaps.shift();
    if (tally === packet.lostBefore) return packet;
    const copy = packet.copy();
    copy.lostBefore = tally;
    return copy;
  }
}

function keyOf(packet: WirePacket): number {
  return packet.flow * GROUPS_PER_FLOW + packet.group;
}

function countBefore(gaps: readonly Gap[], { sequence }: WirePacket): number {
  let low = 0;
  for (let high = gaps.length; low < high;) {
    const middle = (low + high) >> 1;
    if (gaps[middle].end <= sequence) low = middle + 1;
    else high = middle;
  }
  return low;
}
