import type { GatedHost, Host, ReceiverHost, SenderHost } from '../../core/host.ts';
import type { Header } from '../../core/packet.ts';
import { SEGMENT_GROUP, TCP_HEADER_BYTES } from './tcp-segment.ts';

/** The way from one end of a unicast flow to the other. */
export interface Path {
  readonly host: Host & GatedHost;
  /** The key of the first connection that this end opens. See `isOpenedBySender`. */
  readonly firstKey: number;
  /** For a packet that takes a place in the stream. */
  sendSegment(size: number, header: Header): void;
  sendControl(size: number, header: Header): void;
  /** The segment in hand had come before. */
  noteDuplicate(): void;
}

/** Its segments with data are the flow's data packets, which the receiver's meter counts. */
export class SenderPath implements Path {
  readonly firstKey = 0;

  constructor(readonly host: SenderHost) {}

  sendSegment(size: number, header: Header): void {
    if (size > TCP_HEADER_BYTES) this.host.sendData(SEGMENT_GROUP, size, header);
    else this.host.sendToGroup(SEGMENT_GROUP, size, header);
  }

  sendControl(size: number, header: Header): void {
    this.host.sendToReceiver(size, header);
  }

  noteDuplicate(): void {}
}

/** All that it sends counts as the flow's control packets. */
export class ReceiverPath implements Path {
  readonly firstKey = 1;

  constructor(readonly host: ReceiverHost) {}

  sendSegment(size: number, header: Header): void {
    this.host.sendToGroup(SEGMENT_GROUP, size, header);
  }

  sendControl(size: number, header: Header): void {
    this.host.sendToSender(size, header);
  }

  noteDuplicate(): void {
    this.host.markDuplicate();
  }
}
