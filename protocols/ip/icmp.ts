// The ICMP messages (RFC 792) that the emulator sends in the place of a host.
import {
  headerLength,
  IP_HEADER_BYTES,
  IpField,
  IpProtocol,
  isFragment,
  isLaterFragment,
  write16,
  writeChecksum,
} from './datagram.ts';

const Type = { echoReply: 0, unreachable: 3, echo: 8 } as const;
export const Unreachable = { host: 1, port: 3 } as const;
const ICMP_HEADER_BYTES = 8;
/** Of the offending datagram's data. */
const QUOTED_BYTES = 8;
const TIME_TO_LIVE = 64;

const isIcmp = (datagram: Uint8Array): boolean => datagram[IpField.protocol] === IpProtocol.icmp;
const isEcho = (datagram: Uint8Array): boolean => isIcmp(datagram) && datagram[headerLength(datagram)] === Type.echo;

/** What a host that runs no program says: an echo, or that the port is closed. It puts no fragments together. */
export function idleAnswer(datagram: Uint8Array): Uint8Array | undefined {
  if (!isIcmp(datagram)) return refusal(datagram, Unreachable.port);
  if (!isEcho(datagram) || isFragment(datagram)) return undefined;
  const message = new Uint8Array(datagram.subarray(headerLength(datagram)));
  message[0] = Type.echoReply;
  return replyTo(datagram, message);
}

/** No error is sent about an error, or about a fragment but the first (RFC 1122, section 3.2.2). */
export function refusal(datagram: Uint8Array, code: number): Uint8Array | undefined {
  if (isLaterFragment(datagram) || (isIcmp(datagram) && !isEcho(datagram))) return undefined;
  const quote = datagram.subarray(0, headerLength(datagram) + QUOTED_BYTES);
  const message = new Uint8Array(ICMP_HEADER_BYTES + quote.length);
  message.set([Type.unreachable, code]);
  message.set(quote, ICMP_HEADER_BYTES);
  return replyTo(datagram, message);
}

function replyTo(datagram: Uint8Array, message: Uint8Array): Uint8Array {
  const reply = new Uint8Array(IP_HEADER_BYTES + message.length);
  reply.set([0x45, 0, 0, 0, 0, 0, 0, 0, TIME_TO_LIVE, IpProtocol.icmp]);
  write16(reply, IpField.length, reply.length);
  reply.set(datagram.subarray(IpField.destination, IpField.destination + 4), IpField.source);
  reply.set(datagram.subarray(IpField.source, IpField.source + 4), IpField.destination);
  reply.set(message, IP_HEADER_BYTES);
  writeChecksum(reply, 0, IP_HEADER_BYTES, IpField.checksum);
  writeChecksum(reply, IP_HEADER_BYTES, reply.length, IP_HEADER_BYTES + 2);
  return reply;
}
