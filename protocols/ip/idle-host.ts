import type { ReceiverHost, SenderHost } from '../../core/host.ts';
import type { Application, FlowSpec, SessionSpec } from '../../core/network.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { output } from '../shared/external.ts';
import { IpField, IpProtocol } from './datagram.ts';
import { fragmentsOf, Reassembler } from './fragments.ts';
import { echoReply, isEcho, refusal, Unreachable } from './icmp.ts';
import { IP_FRAMING } from './ip.ts';

/** Stands in for the kernel of a host that runs no program: it answers pings, and refuses everything else. */
export class IdleHost implements Application {
  /** By the host that each leads to. */
  private readonly replyPorts = new Map<number, SenderHost>();
  private readonly reassembler = new Reassembler();
  private echoes = 0;

  sender(port: SenderHost, _: SessionSpec, { receivers }: FlowSpec): Endpoint {
    for (const peer of receivers.keys()) this.replyPorts.set(peer, port);
    return {};
  }

  receiver(port: ReceiverHost): Endpoint {
    return {
      onData: (packet) => {
        const bytes = IP_FRAMING.bytesOf(packet);
        // The run ends only once the last command's packets have arrived.
        output(port, bytes);
        for (const reply of this.answer(bytes, port.now)) {
          this.replyPorts.get(packet.source)?.sendData(packet.group, reply.length, IP_FRAMING.headerOf(reply));
        }
      },
    };
  }

  private answer(fragment: Uint8Array, now: Time): Uint8Array[] {
    const datagram = this.reassembler.add(fragment, now);
    if (datagram === undefined) return [];
    if (isEcho(datagram)) return fragmentsOf(echoReply(datagram, ++this.echoes));
    const protocol = datagram[IpField.protocol];
    const hasPorts = protocol === IpProtocol.tcp || protocol === IpProtocol.udp;
    const error = refusal(datagram, hasPorts ? Unreachable.port : Unreachable.protocol);
    return error ? [error] : [];
  }
}
