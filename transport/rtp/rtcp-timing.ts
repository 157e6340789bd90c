import type { Random } from '../../core/random.ts';
import { SECOND, type Time } from '../../core/time.ts';
import type { ReportBlock, SenderInfo } from './rtcp.ts';
import { IP_UDP_BYTES, RTP_HEADER_BYTES, rtpTimestamp } from './rtp.ts';

/** Virtual time starts with 1970, as in a capture; NTP counts from 1900. */
const NTP_AT_START = 2_208_988_800;
const SHORT_UNITS = 0x1_0000;

/** `packets` and `bytes` are the data sent so far, the bytes as on the wire. */
export function senderInfo(now: Time, packets: number, bytes: number): SenderInfo {
  return {
    ntpSeconds: (Math.floor(now / SECOND) + NTP_AT_START) >>> 0,
    ntpFraction: Math.floor(((now % SECOND) / SECOND) * 0x1_0000_0000),
    rtpTimestamp: rtpTimestamp(now),
    packetCount: packets >>> 0,
    octetCount: (bytes - packets * (IP_UDP_BYTES + RTP_HEADER_BYTES)) >>> 0,
  };
}

/** The middle 32 bits of a sender report's NTP stamp (RFC 3550, section 4). */
export function shortStampOf({ ntpSeconds, ntpFraction }: SenderInfo): number {
  return ((ntpSeconds << 16) | (ntpFraction >>> 16)) >>> 0;
}

/** A span in 65,536ths of a second. */
export function toShortUnits(span: Time): number {
  return Math.floor((span / SECOND) * SHORT_UNITS) >>> 0;
}

export function fromShortUnits(units: number): Time {
  return Math.round((units * SECOND) / SHORT_UNITS);
}

/** What a block that arrives `now` shows its sender (RFC 3550, section 6.4.1); undefined before any sender report. */
export function roundTripTime(now: Time, block: ReportBlock): Time | undefined {
  if (block.lastSenderReport === 0) return undefined;
  const arrival = shortStampOf(senderInfo(now, 0, 0));
  // Signed, since rounding can take a very short trip below zero.
  return fromShortUnits(Math.max(1, (arrival - block.lastSenderReport - block.delaySinceSenderReport) | 0));
}

interface RtcpSession {
  /** Senders included. */
  readonly members: number;
  readonly senders: number;
  /** Bits a second of data. */
  readonly sessionRate: number;
  /** The mean size of a report on the wire. */
  readonly reportSize: number;
  readonly isSender: boolean;
  readonly isFirst: boolean;
  /** The default is the RFC's 5 s. */
  readonly minimum?: Time;
}

// RFC 3550, section 6.2.
const RTCP_SHARE = 0.05;
const SENDERS_SHARE = 0.25;
const MINIMUM_INTERVAL: Time = 5 * SECOND;

/**
 * The time to the next report (RFC 3550, section 6.3.1). There is no timer reconsideration, and so
 * no division by e - 3/2, which only makes up for it.
 */
export function reportInterval(session: RtcpSession, random: Random): Time {
  const { members, senders, isSender, isFirst, minimum = MINIMUM_INTERVAL } = session;
  let rate = RTCP_SHARE * session.sessionRate;
  let sharers = members;
  if (senders <= SENDERS_SHARE * members) {
    rate *= isSender ? SENDERS_SHARE : 1 - SENDERS_SHARE;
    sharers = isSender ? senders : members - senders;
  }
  const mean = Math.max(isFirst ? minimum / 2 : minimum, (sharers * session.reportSize * 8 * SECOND) / rate);
  return randomised(mean, random);
}

/** RFC 3550, section 6.3.1. At fixed intervals, reports can fall into step with a full queue and all be dropped. */
export function randomised(interval: Time, random: Random): Time {
  return Math.round(interval * random.between(0.5, 1.5));
}
