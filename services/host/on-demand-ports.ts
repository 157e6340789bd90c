// The two ends of a flow that may never be used. Each records when it was, so that the results can leave out the rest.
import type { Packet, WirePacket } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { ReceiverRecord, SenderRecord, UseRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { Receiver } from '../receiver/receiver.ts';
import { Sender } from '../sender/sender.ts';

class Use {
  private first: Time = Infinity;
  private last: Time = LONG_AGO;

  note(from: Time, to: Time): void {
    this.first = Math.min(this.first, from);
    this.last = Math.max(this.last, to);
  }

  get record(): UseRecord | undefined {
    return this.first <= this.last ? { first: this.first, last: this.last } : undefined;
  }
}

export class OnDemandSender extends Sender {
  private readonly use = new Use();

  override record(time: Time): SenderRecord {
    return { ...super.record(time), use: this.use.record };
  }

  protected override transmit(packet: WirePacket): void {
    this.use.note(this.now, this.now);
    super.transmit(packet);
  }
}

export class OnDemandReceiver extends Receiver {
  private readonly use = new Use();
  private lastArrival: Time | undefined = undefined;
  private longestGap: Time = 0;

  override hearOfLoss(time: Time, notice: WirePacket): void {
    super.hearOfLoss(time, notice);
    this.use.note(notice.sentAt, notice.sentAt);
  }

  override record(time: Time): ReceiverRecord {
    const record = super.record(time);
    const use = this.use.record;
    // The silence before the first packet and after the last is no gap.
    const longestGap = Math.max(this.longestGap, use ? this.gapUntil(use.last) : 0);
    return { ...record, use, reception: { ...record.reception, longestGap } };
  }

  protected override createEndpoint(): Endpoint {
    const endpoint = super.createEndpoint();
    const onData = (packet: Packet, lost: number): void => {
      this.longestGap = Math.max(this.longestGap, this.gapUntil(this.now));
      this.lastArrival = this.now;
      this.use.note(packet.sentAt, this.now);
      endpoint.onData?.(packet, lost);
    };
    return { ...endpoint, onData };
  }

  private gapUntil(time: Time): Time {
    return time - Math.max(this.lastArrival ?? this.use.record?.first ?? time, this.network.warmup);
  }
}
