import { SECOND, type Time } from '../../core/time.ts';

// A data packet's RTP header (RFC 3550, section 5.1) follows from what every packet has: the low 16 bits of
// `sequence`, the timestamp of `sentAt`, and the SSRC of `source` and `group`.

export const IP_UDP_BYTES = 28;
export const RTP_HEADER_BYTES = 12;
export const SEQUENCE_SPACE = 0x1_0000;
/** Ticks a second of a video timestamp (RFC 3551, section 5). */
const RTP_CLOCK_RATE = 90_000;

const GROUP_BITS = 10;

/** Each group that a host sends to is a source of its own, with its own sequence numbers. */
export function ssrcOf(address: number, group = 0): number {
  return (((address + 1) << GROUP_BITS) | group) >>> 0;
}

export function rtpTimestamp(time: Time): number {
  // 90 kHz is 9 ticks in 100,000 ns, which keeps the product exact.
  return Math.floor((time * 9) / 100_000) >>> 0;
}

/** A span in timestamp units, such as a report's jitter, as a time. */
export function fromRtpTicks(ticks: number): Time {
  return Math.round((ticks * SECOND) / RTP_CLOCK_RATE);
}
