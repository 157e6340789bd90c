import type { Time } from '../../core/time.ts';
import { IpField, IpProtocol } from './datagram.ts';
import { fragmentsOf, Reassembler } from './fragments.ts';
import { echoReply, isEcho, refusal, Unreachable } from './icmp.ts';

/** The IP stack of a host that runs no program: it answers pings, and all its ports are closed. */
export class IdleHost {
  private readonly reassembler = new Reassembler();
  private replies = 0;

  /** The packets that it sends back. */
  answer(packet: Uint8Array, now: Time): Uint8Array[] {
    const datagram = this.reassembler.add(packet, now);
    if (datagram === undefined) return [];
    if (isEcho(datagram)) return fragmentsOf(echoReply(datagram, ++this.replies));
    const protocol = datagram[IpField.protocol];
    const hasPorts = protocol === IpProtocol.tcp || protocol === IpProtocol.udp;
    const error = refusal(datagram, hasPorts ? Unreachable.port : Unreachable.protocol);
    return error ? [error] : [];
  }
}
