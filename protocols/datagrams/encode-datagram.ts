import { isGateway } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { AnyProtocol } from '../../core/protocol.ts';
import { playerMachine } from '../dash/player-machine.ts';
import { hostAddress, withEcn } from '../ip/datagram.ts';
import { ip } from '../ip/ip.ts';
import { readRtcp } from '../../transport/rtp/rtcp.ts';
import { IP_UDP_BYTES, RTP_HEADER_BYTES, rtpTimestamp, SEQUENCE_SPACE, ssrcOf } from '../../transport/rtp/rtp.ts';
import type { TcpParams } from '../tcp/params.ts';
import { isOpenedBySender } from '../../transport/tcp/tcp-segment.ts';
import { encodeRtcp } from './encode-rtcp.ts';
import { type Envelope, writeTcpHeaders, writeUdpHeaders } from './internet-headers.ts';
import { tcpHeader } from './tcp-header.ts';

/** RTP and RTCP have their default ports (RFC 3551, section 8), and TCP goes to the discard service. */
const Port = { rtp: 5004, rtcp: 5005, otherControl: 5006, tcp: 9 } as const;
/** Each flow has a port of its own, from a stretch of the dynamic range that Wireshark gives to no protocol. */
const FIRST_FLOW_PORT = 61_000;
const FLOW_PORTS = 1000;
/** From one of a flow's connections to the next. It shares no factor with the number of ports. */
const PORT_STRIDE = 101;

/** Administratively scoped multicast (RFC 2365). Below it, 14 bits are the flow and 10 the group. */
const GROUP_NETWORK = 239 << 24;

const RTP_VERSION_BITS = 0x80;
const DYNAMIC_PAYLOAD_TYPE = 96;
const CONTROL_MARK = 'LCST';

/** The gateway's datagrams are an outside program's, with whatever headers that gave them. */
function isFromOutside({ flow }: WirePacket, { flows, sessions }: Network): boolean {
  return isGateway(sessions[flows[flow].session]);
}

/** A player's machine tells it from others, under a plug-in's name too. */
function isTcp({ name, machines }: AnyProtocol): boolean {
  return name === 'tcp' || machines?.receiver === playerMachine;
}

/** The packet's size, unless that is too small for its headers. */
export function datagramLength(packet: WirePacket, network: Network): number {
  if (network.sessions[network.flows[packet.flow].session].protocol === ip) return packet.size;
  const getsRtpHeader = packet.kind === PacketKind.data && !isFromOutside(packet, network);
  return Math.max(packet.size, getsRtpHeader ? IP_UDP_BYTES + RTP_HEADER_BYTES : IP_UDP_BYTES);
}

/** Writes a packet as an IPv4 datagram, into `datagramLength` bytes that are all zero. */
export function encodeDatagram(datagram: Buffer, packet: WirePacket, network: Network): void {
  const flow = network.flows[packet.flow];
  const { protocol, params } = network.sessions[flow.session];
  if (protocol === ip) return datagram.set(withEcn(packet.payload as Uint8Array, packet.ecn));
  const flowPort =
    FIRST_FLOW_PORT + ((flow.id + (isTcp(protocol) ? PORT_STRIDE * (packet.flowKey >> 1) : 0)) % FLOW_PORTS);
  if (!isTcp(protocol)) {
    const write = isFromOutside(packet, network) ? writeUnchanged : writeUdpPayload;
    const port = write(datagram.subarray(IP_UDP_BYTES), packet);
    return writeUdpHeaders(datagram, envelope(packet, flowPort, port));
  }
  const isFromOpener = (packet.source === flow.sender) === isOpenedBySender(packet.flowKey);
  const header = tcpHeader(packet, (params as TcpParams).packetSize);
  const ends = isFromOpener ? envelope(packet, flowPort, Port.tcp) : envelope(packet, Port.tcp, flowPort);
  writeTcpHeaders(datagram, ends, header);
}

function envelope(packet: WirePacket, sourcePort: number, destinationPort: number): Envelope {
  const { source, destination, flow, group, ecn, identity } = packet;
  const groupAddress = (GROUP_NETWORK | ((flow & 0x3fff) << 10) | group) >>> 0;
  return {
    source: hostAddress(source),
    destination: packet.isMulticast ? groupAddress : hostAddress(destination),
    sourcePort,
    destinationPort,
    ecn,
    identification: identity & 0xffff,
  };
}

/** Returns the port that such a payload goes to. */
function writeUdpPayload(room: Buffer, packet: WirePacket): number {
  if (packet.kind === PacketKind.data) {
    writeRtp(room, packet);
    return Port.rtp;
  }
  const words = rtcpWords(packet);
  if (words === undefined || 4 * words.length !== room.length) {
    writeOtherControl(room, packet);
    return Port.otherControl;
  }
  words.forEach((word, index) => room.writeUInt32BE(word >>> 0, 4 * index));
  return Port.rtcp;
}

function writeUnchanged(room: Buffer, { payload }: WirePacket): number {
  if (payload) room.set(payload.subarray(0, room.length));
  return Port.rtp;
}

/** RFC 3550, section 5.1. */
function writeRtp(room: Buffer, { source, group, sequence, sentAt, payload }: WirePacket): void {
  room[0] = RTP_VERSION_BITS;
  room[1] = DYNAMIC_PAYLOAD_TYPE;
  room.writeUInt16BE(sequence % SEQUENCE_SPACE, 2);
  room.writeUInt32BE(rtpTimestamp(sentAt), 4);
  room.writeUInt32BE(ssrcOf(source, group), 8);
  if (payload) room.set(payload.subarray(0, room.length - RTP_HEADER_BYTES), RTP_HEADER_BYTES);
}

function rtcpWords(packet: WirePacket): number[] | undefined {
  const report = readRtcp(packet);
  try {
    return report ? encodeRtcp(report, packet.source) : undefined;
  } catch {
    // A plug-in's body may have a key of that name and any shape.
    return undefined;
  }
}

/** A control message with no wire format of its own shows its header's fields and payload, as far as they fit. */
function writeOtherControl(room: Buffer, { flags, tag, stamp, payload }: WirePacket): void {
  const fields = Buffer.alloc(22);
  fields.write(CONTROL_MARK, 'ascii');
  fields.writeUInt16BE(flags, 4);
  fields.writeDoubleBE(tag, 6);
  fields.writeDoubleBE(stamp, 14);
  Buffer.concat(payload ? [fields, payload] : [fields]).copy(room);
}
