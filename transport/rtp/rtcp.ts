import type { Header, Packet } from '../../core/packet.ts';
import { IP_UDP_BYTES } from './rtp.ts';

/** RFC 3550, section 6.4.1. Every field of every part of a report is a whole number, as on the wire. */
export interface SenderInfo {
  readonly ntpSeconds: number;
  readonly ntpFraction: number;
  readonly rtpTimestamp: number;
  readonly packetCount: number;
  readonly octetCount: number;
}

/** RFC 3550, section 6.4.1. */
export interface ReportBlock {
  /** The source that the block is about. */
  readonly ssrc: number;
  /** In 256ths, since the last report. */
  readonly fractionLost: number;
  readonly cumulativeLost: number;
  /** The count of wraps in the upper 16 bits. */
  readonly highestSequence: number;
  /** In timestamp units. */
  readonly jitter: number;
  /** These two are in 65,536ths of a second, and 0 until a sender report has come. */
  readonly lastSenderReport: number;
  readonly delaySinceSenderReport: number;
}

/** RFC 6679, section 5.1. The counts are cumulative; the first two wrap at 32 bits and the rest at 16. */
export interface EcnFeedback {
  readonly ssrc: number;
  readonly highestSequence: number;
  readonly ect0: number;
  readonly ect1: number;
  readonly congested: number;
  readonly notCapable: number;
  readonly lost: number;
  readonly duplicates: number;
}

/** RFC 8888, section 3.1. */
export interface ArrivalFeedback {
  readonly ssrc: number;
  /** The wire has its low 16 bits. */
  readonly firstSequence: number;
  /** Sixteen bits for each packet from that one on. */
  readonly fields: readonly number[];
  /** In 65,536ths of a second. */
  readonly timestamp: number;
}

/** Each number is one unsigned 32-bit word. A list is sent as its length and then its words. */
type AppFields = { readonly [field: string]: number | readonly number[] };

/** RFC 3550, section 6.7. */
export interface AppPacket {
  /** Four ASCII characters. */
  readonly name: string;
  readonly fields: AppFields;
}

/** A compound packet: a sender or receiver report, the source's name, and then the optional parts. */
export interface RtcpReport {
  readonly ssrc: number;
  /** Makes it a sender report. */
  readonly sender?: SenderInfo;
  readonly blocks?: readonly ReportBlock[];
  readonly ecn?: EcnFeedback;
  readonly arrivals?: ArrivalFeedback;
  readonly app?: AppPacket;
  readonly bye?: boolean;
}

const MOST_REPORT_BLOCKS = 31;
/** A name of 96 bits in base 64 (RFC 7022, section 4.2). */
export const CNAME_LENGTH = 16;

const BYTES = {
  report: 8,
  senderInfo: 20,
  block: 24,
  description: 28,
  ecn: 32,
  arrivals: 20,
  app: 12,
  word: 4,
  bye: 8,
} as const;

export function appWords({ fields }: AppPacket): number[] {
  return Object.values(fields).flatMap((value) => (typeof value === 'number' ? [value] : [value.length, ...value]));
}

/** Bytes on the wire, with the IP and UDP headers. */
export function rtcpSize({ sender, blocks = [], ecn, arrivals, app, bye }: RtcpReport): number {
  let size = IP_UDP_BYTES + BYTES.report + blocks.length * BYTES.block + BYTES.description;
  if (sender) size += BYTES.senderInfo;
  if (ecn) size += BYTES.ecn;
  if (arrivals) size += BYTES.arrivals + Math.ceil(arrivals.fields.length / 2) * BYTES.word;
  if (app) size += BYTES.app + appWords(app).length * BYTES.word;
  if (bye) size += BYTES.bye;
  return size;
}

/** The size and header to send a report with: `host.sendToSender(...rtcpPacket(report))`. */
export function rtcpPacket(report: RtcpReport): [size: number, header: Header] {
  const { blocks = [], app } = report;
  if (blocks.length > MOST_REPORT_BLOCKS) throw new RangeError(`a report holds at most ${MOST_REPORT_BLOCKS} blocks`);
  if (app && !/^[ -~]{4}$/.test(app.name)) throw new RangeError(`an APP name is 4 ASCII characters, not "${app.name}"`);
  const misfit = app && appWords(app).find((word) => word >>> 0 !== word);
  if (misfit !== undefined) throw new RangeError(`an APP field is a whole number of 32 bits, not ${misfit}`);
  return [rtcpSize(report), { body: { rtcp: report } }];
}

/** The report in a control packet, if it holds one. */
export function readRtcp({ body }: Pick<Packet, 'body'>): RtcpReport | undefined {
  return (body as { rtcp?: RtcpReport } | null | undefined)?.rtcp;
}

/** The fields of the report's APP packet, if it has that name. */
export function readApp<Fields extends AppFields>(report: RtcpReport | undefined, name: string): Fields | undefined {
  return report?.app?.name === name ? (report.app.fields as Fields) : undefined;
}
