// The two ends of a flow of real programs. Such a flow is open for the whole run, and most are never used, so each end
// notes when it was.
import type { ProgramNotes } from '../../core/gateway.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { ReceiverRecord, SenderRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { ecnOf, flowHashOf } from '../../protocols/ip/datagram.ts';
import { Receiver } from '../receiver/receiver.ts';
import { Sender } from '../sender/sender.ts';

class Use {
  private first: Time = Infinity;
  private last: Time = LONG_AGO;

  note(from: Time, to: Time): void {
    this.first = Math.min(this.first, from);
    this.last = Math.max(this.last, to);
  }

  get notes(): ProgramNotes {
    return this.first <= this.last ? { first: this.first, last: this.last } : null;
  }
}

export class ProgramSender extends Sender {
  private readonly use = new Use();
  private datagram: Uint8Array | undefined = undefined;

  override input(datagram: Uint8Array, group = 0): void {
    this.use.note(this.now, this.now);
    this.datagram = datagram;
    this.sendData(group, datagram.length);
  }

  override record(time: Time): SenderRecord {
    return { ...super.record(time), notes: this.use.notes };
  }

  /** Bytes in a header would be hashed, which takes longer than all the rest, for a digest that never repeats. */
  protected override transmit(packet: WirePacket): void {
    const datagram = this.datagram as Uint8Array;
    packet.payload = datagram;
    packet.ecn = ecnOf(datagram);
    packet.flowKey = flowHashOf(datagram);
    super.transmit(packet);
  }
}

export class ProgramReceiver extends Receiver {
  private readonly use = new Use();
  private lastArrival: Time | undefined = undefined;
  private longestGap: Time = 0;

  override hearOfLoss(time: Time, notice: WirePacket): void {
    super.hearOfLoss(time, notice);
    this.use.note(notice.sentAt, notice.sentAt);
  }

  override record(time: Time): ReceiverRecord {
    const record = super.record(time);
    const { notes } = this.use;
    // The silence before a program starts and after it has ended is no gap.
    const longestGap = Math.max(this.longestGap, notes ? this.gapUntil(notes.last) : 0);
    return { ...record, notes, reception: { ...record.reception, longestGap } };
  }

  protected override createEndpoint(): Endpoint {
    const endpoint = super.createEndpoint();
    return {
      onData: (packet, lost) => {
        this.longestGap = Math.max(this.longestGap, this.gapUntil(this.now));
        this.lastArrival = this.now;
        this.use.note(packet.sentAt, this.now);
        endpoint.onData?.(packet, lost);
      },
    };
  }

  private gapUntil(time: Time): Time {
    return time - Math.max(this.lastArrival ?? this.use.notes?.first ?? time, this.network.warmup);
  }
}
