import type { SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { TcpSender } from '../../transport/tcp/tcp-sender.ts';
import { type PlayerParams, transportOf } from './params.ts';
import { isRequest } from './request.ts';

/** Answers one player's requests, all on one connection. */
export class DashServer implements Endpoint {
  private readonly sender: TcpSender;
  private answered = 0;

  constructor(host: SenderHost, params: PlayerParams) {
    this.sender = new TcpSender(host, transportOf(params));
  }

  onControl(packet: Packet): void {
    if (!isRequest(packet)) return this.sender.onControl(packet);
    if (packet.tag < this.answered) return;
    // The first byte then comes two round trips after the first request, as it does when the player opens.
    if (this.answered++ === 0) this.sender.open();
    this.sender.write(packet.stamp);
  }

  figures(): Figures {
    return this.sender.figures();
  }
}
