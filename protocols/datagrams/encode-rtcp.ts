import {
  appWords,
  type ArrivalFeedback,
  CNAME_LENGTH,
  type EcnFeedback,
  type ReportBlock,
  type RtcpReport,
  type SenderInfo,
} from '../../transport/rtp/rtcp.ts';

/** RFC 3550, section 12.1, and RFC 4585, section 6.1. */
const PacketType = { sender: 200, receiver: 201, description: 202, bye: 203, app: 204, feedback: 205 } as const;
const VERSION = 2;
const CNAME_ITEM = 1;
/** RFC 6679, section 5.1. */
const ECN_FEEDBACK_FORMAT = 8;
/** RFC 8888, section 3.1. */
const ARRIVAL_FEEDBACK_FORMAT = 11;

const halves = (high: number, low: number): number => (high << 16) | (low & 0xffff);

/** A compound packet (RFC 3550, section 6.1), as 32-bit words. `host` is the address that names its source. */
export function encodeRtcp({ ssrc, sender, blocks = [], ecn, arrivals, app, bye }: RtcpReport, host: number): number[] {
  const part = (count: number, type: number, words: readonly number[]): number[] => [
    halves((VERSION << 14) | (count << 8) | type, words.length + 1),
    ssrc,
    ...words,
  ];
  const report = [...(sender ? senderWords(sender) : []), ...blocks.flatMap(blockWords)];
  return [
    ...part(blocks.length, sender ? PacketType.sender : PacketType.receiver, report),
    ...part(1, PacketType.description, nameWords(host)),
    ...(ecn ? part(ECN_FEEDBACK_FORMAT, PacketType.feedback, ecnWords(ecn)) : []),
    ...(arrivals ? part(ARRIVAL_FEEDBACK_FORMAT, PacketType.feedback, arrivalWords(arrivals)) : []),
    ...(app ? part(0, PacketType.app, [Buffer.from(app.name, 'ascii').readUInt32BE(), ...appWords(app)]) : []),
    ...(bye ? part(1, PacketType.bye, []) : []),
  ];
}

function senderWords({ ntpSeconds, ntpFraction, rtpTimestamp, packetCount, octetCount }: SenderInfo): number[] {
  return [ntpSeconds, ntpFraction, rtpTimestamp, packetCount, octetCount];
}

function blockWords(block: ReportBlock): number[] {
  const losses = (block.fractionLost << 24) | (block.cumulativeLost & 0xff_ffff);
  return [
    block.ssrc,
    losses,
    block.highestSequence,
    block.jitter,
    block.lastSenderReport,
    block.delaySinceSenderReport,
  ];
}

function ecnWords({
  ssrc,
  highestSequence,
  ect0,
  ect1,
  congested,
  notCapable,
  lost,
  duplicates,
}: EcnFeedback): number[] {
  return [ssrc, highestSequence, ect0, ect1, halves(congested, notCapable), halves(lost, duplicates)];
}

function arrivalWords({ ssrc, firstSequence, fields, timestamp }: ArrivalFeedback): number[] {
  const pairs = Array.from({ length: Math.ceil(fields.length / 2) }, (_, pair) =>
    halves(fields[2 * pair], fields[2 * pair + 1] ?? 0),
  );
  return [ssrc, halves(firstSequence, fields.length), ...pairs, timestamp];
}

/** The item, and zeros to end the list and fill its last word. */
function nameWords(host: number): number[] {
  const item = Buffer.alloc(CNAME_LENGTH + 4);
  item[0] = CNAME_ITEM;
  item[1] = CNAME_LENGTH;
  item.write(`host-${String(host + 1).padStart(CNAME_LENGTH - 5, '0')}`, 2, 'ascii');
  return Array.from({ length: item.length / 4 }, (_, word) => item.readUInt32BE(4 * word));
}
