// The ICMP messages (RFC 792) that the emulator sends in the place of a host.
import {
  headerLength,
  IP_HEADER_BYTES,
  IpField,
  IpProtocol,
  isLaterFragment,
  read32,
  write16,
  writeChecksum,
} from './datagram.ts';

const Type = { echoReply: 0, unreachable: 3, echo: 8 } as const;
/** Linux fails a UDP socket at once on `unknownNetwork`, where on code 0, "network unreachable", it would wait. */
export const Unreachable = { host: 1, protocol: 2, port: 3, unknownNetwork: 6 } as const;
const ICMP_HEADER_BYTES = 8;
/** Of the offending datagram's data. */
const QUOTED_BYTES = 8;
const TIME_TO_LIVE = 64;
/** 255.255.255.255 and 10.255.255.255. */
const BROADCASTS = new Set([0xff_ff_ff_ff, 0x0a_ff_ff_ff]);

const isIcmp = (datagram: Uint8Array): boolean => datagram[IpField.protocol] === IpProtocol.icmp;
export const isEcho = (datagram: Uint8Array): boolean =>
  isIcmp(datagram) && datagram[headerLength(datagram)] === Type.echo;

/** `id` tells its fragments from those of other replies. As in Linux, it keeps the request's DSCP and ECN bits. */
export function echoReply(request: Uint8Array, id: number): Uint8Array {
  const message = new Uint8Array(request.subarray(headerLength(request)));
  message[0] = Type.echoReply;
  return replyTo(request, message, id, request[IpField.ecn]);
}

/** No error is sent about an error, a broadcast, or a fragment but the first (RFC 1122, section 3.2.2). */
export function refusal(datagram: Uint8Array, code: number): Uint8Array | undefined {
  if (isLaterFragment(datagram) || (isIcmp(datagram) && !isEcho(datagram))) return undefined;
  if (BROADCASTS.has(read32(datagram, IpField.destination))) return undefined;
  const quote = datagram.subarray(0, headerLength(datagram) + QUOTED_BYTES);
  const message = new Uint8Array(ICMP_HEADER_BYTES + quote.length);
  message.set([Type.unreachable, code]);
  message.set(quote, ICMP_HEADER_BYTES);
  return replyTo(datagram, message);
}

function replyTo(datagram: Uint8Array, message: Uint8Array, id = 0, typeOfService = 0): Uint8Array {
  const reply = new Uint8Array(IP_HEADER_BYTES + message.length);
  reply.set([0x45, typeOfService, 0, 0, 0, 0, 0, 0, TIME_TO_LIVE, IpProtocol.icmp]);
  write16(reply, IpField.length, reply.length);
  write16(reply, IpField.id, id);
  reply.set(datagram.subarray(IpField.destination, IpField.destination + 4), IpField.source);
  reply.set(datagram.subarray(IpField.source, IpField.source + 4), IpField.destination);
  reply.set(message, IP_HEADER_BYTES);
  writeChecksum(reply, 0, IP_HEADER_BYTES, IpField.checksum);
  writeChecksum(reply, IP_HEADER_BYTES, reply.length, IP_HEADER_BYTES + 2);
  return reply;
}
