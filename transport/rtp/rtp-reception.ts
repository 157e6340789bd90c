import { Ecn, type Packet } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { shortStampOf, toShortUnits } from './rtcp-timing.ts';
import type { EcnFeedback, ReportBlock, SenderInfo } from './rtcp.ts';
import { rtpTimestamp, SEQUENCE_SPACE, ssrcOf } from './rtp.ts';

// RFC 3550, appendices A.1 and A.3.
const MAX_DROPOUT = 3000;
const MAX_MISORDER = 100;
const MOST_LOST = 0x7f_ffff;
const NONE = -1;

/**
 * What a receiver knows of one source, which is one group of one sender. It sees 16 bits of each sequence
 * number, as a real one does. Make a new one on joining a group again. No source is on probation, since a
 * receiver hears only its own session.
 */
export class RtpReception {
  private ssrc = 0;
  private baseSequence = 0;
  /** With its wraps. */
  private highestSequence = NONE;
  /** The number that would confirm a jump. */
  private afterJump = NONE;
  private received = 0;
  private duplicates = 0;
  /** A restart ends RFC 3550's counts, but a sender takes differences of the ECN report's, so they carry on. */
  private lostBeforeRestart = 0;
  private duplicatesBeforeRestart = 0;
  private expectedAtReport = 0;
  private receivedAtReport = 0;
  private transit = 0;
  /** In timestamp units (RFC 3550, appendix A.8). */
  private smoothedJitter = 0;
  private lastSenderReport = 0;
  private senderReportAt: Time = 0;
  /** By the value of the two ECN bits. */
  private readonly ecnCounts = [0, 0, 0, 0];

  /** False until a packet has come, when there is nothing to report on. */
  get hasData(): boolean {
    return this.highestSequence !== NONE;
  }

  receive(now: Time, packet: Pick<Packet, 'source' | 'group' | 'sequence' | 'sentAt' | 'ecn'>): void {
    const sequence = packet.sequence % SEQUENCE_SPACE;
    const transit = (rtpTimestamp(now) - rtpTimestamp(packet.sentAt)) | 0;
    this.ecnCounts[packet.ecn]++;
    if (this.hasData) {
      this.smoothedJitter += (Math.abs(transit - this.transit) - this.smoothedJitter) / 16;
      this.follow(sequence);
    } else {
      this.ssrc = ssrcOf(packet.source, packet.group);
      this.restart(sequence);
    }
    this.transit = transit;
  }

  noteSenderReport(now: Time, info: SenderInfo): void {
    this.lastSenderReport = shortStampOf(info);
    this.senderReportAt = now;
  }

  /** Ends the interval that the fraction lost covers (RFC 3550, appendix A.3). */
  takeReportBlock(now: Time): ReportBlock {
    const { expected, received, lastSenderReport } = this;
    const expectedSince = expected - this.expectedAtReport;
    const lostSince = expectedSince - (received - this.receivedAtReport);
    this.expectedAtReport = expected;
    this.receivedAtReport = received;
    return {
      ssrc: this.ssrc,
      fractionLost: lostSince <= 0 ? 0 : Math.floor((256 * lostSince) / expectedSince),
      cumulativeLost: Math.max(-MOST_LOST - 1, Math.min(MOST_LOST, expected - received)),
      highestSequence: Math.max(0, this.highestSequence) >>> 0,
      jitter: Math.floor(this.smoothedJitter),
      lastSenderReport,
      delaySinceSenderReport: lastSenderReport === 0 ? 0 : toShortUnits(now - this.senderReportAt),
    };
  }

  /** RFC 6679, section 5.1. */
  ecnFeedback(): EcnFeedback {
    const { ecnCounts } = this;
    return {
      ssrc: this.ssrc,
      highestSequence: Math.max(0, this.highestSequence) >>> 0,
      ect0: ecnCounts[Ecn.capable] >>> 0,
      ect1: ecnCounts[Ecn.l4s] >>> 0,
      congested: ecnCounts[Ecn.congested] & 0xffff,
      notCapable: ecnCounts[Ecn.notCapable] & 0xffff,
      lost: this.everLost & 0xffff,
      duplicates: (this.duplicatesBeforeRestart + this.duplicates) & 0xffff,
    };
  }

  private get expected(): number {
    return this.hasData ? this.highestSequence - this.baseSequence + 1 : 0;
  }

  private get everLost(): number {
    return this.lostBeforeRestart + Math.max(0, this.expected - (this.received - this.duplicates));
  }

  /** RFC 3550, appendix A.1. */
  private follow(sequence: number): void {
    const ahead = (sequence - this.highestSequence) & (SEQUENCE_SPACE - 1);
    if (ahead < MAX_DROPOUT) {
      if (ahead === 0) this.duplicates++;
      this.highestSequence += ahead;
    } else if (ahead <= SEQUENCE_SPACE - MAX_MISORDER) {
      // A long jump is believed once the next packet follows on from it.
      if (sequence === this.afterJump) this.restart(sequence);
      else this.afterJump = (sequence + 1) % SEQUENCE_SPACE;
      return;
    }
    this.received++;
  }

  private restart(sequence: number): void {
    this.lostBeforeRestart = this.everLost;
    this.duplicatesBeforeRestart += this.duplicates;
    this.baseSequence = this.highestSequence = sequence;
    this.afterJump = NONE;
    this.received = 1;
    this.duplicates = this.expectedAtReport = this.receivedAtReport = 0;
  }
}
