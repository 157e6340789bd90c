import { CONTROL_GROUP, type SenderHost } from '../../core/host.ts';
import type { FlowSpec, Network, NodeSpec } from '../../core/network.ts';
import { type Header, PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { SenderRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { Port } from '../host/port.ts';
import type { HostContext } from '../router/network-layer.ts';
import { VideoFeed } from '../video/video-feed.ts';

/** The port that a flow's data leaves from. */
export class Sender extends Port implements SenderHost {
  readonly video: VideoFeed | undefined;
  /** By group. */
  private readonly nextSequence: number[] = [];
  private bytes = 0;
  /** Bytes that are not yet in the series, and the end of their bin. */
  private binBytes = 0;
  private binEnd: Time = LONG_AGO;
  private readonly series: Series;

  constructor(network: Network, flow: FlowSpec, node: NodeSpec, context: HostContext) {
    super(network, flow, node, context);
    this.series = new Series(network, 1);
    const { video } = this.session;
    this.video = video?.encoded && new VideoFeed(video, video.encoded, this.clock, flow.start);
  }

  sendData(group: number, size: number, header?: Header): void {
    const filled = this.video === undefined ? header : this.video.fill(group, size, header);
    const packet = this.makePacket(PacketKind.data, this.flowAddress, group, size, filled);
    packet.sequence = this.nextSequence[group] ?? 0;
    this.nextSequence[group] = packet.sequence + 1;
    if (packet.sentAt >= this.binEnd) {
      this.flush();
      this.binEnd = this.series.binEnd(packet.sentAt);
    }
    this.binBytes += size;
    this.bytes += this.measuring ? size : 0;
    this.transmit(packet);
  }

  sendToReceiver(size: number, header?: Header, address: number = this.flow.address): void {
    if (!this.flow.receivers.has(address)) {
      throw new RangeError(
        "sendToReceiver needs the address of one of the flow's receivers: the source of its packets",
      );
    }
    this.sendControl(address, CONTROL_GROUP, size, header);
  }

  receive(_now: Time, _link: number, packet: WirePacket): void {
    if (this.active && packet.kind === PacketKind.control && packet.sentAt >= this.heedsFrom)
      this.endpoint.onControl?.(packet);
  }

  /** No notice goes up a tree. */
  hearOfLoss(): void {}

  record(time: Time): SenderRecord {
    this.flush();
    return { ...this.endpointRecord(), bytes: this.bytes, series: this.series.asOf(time) };
  }

  protected createEndpoint(): Endpoint {
    this.nextSequence.length = 0;
    if (this.flow.visits !== undefined && !this.flow.multicast) this.video?.skipToPresent();
    return this.application.sender(this, this.session, this.flow);
  }

  private flush(): void {
    this.series.add(this.binEnd - 1, 0, this.binBytes);
    this.binBytes = 0;
  }
}
