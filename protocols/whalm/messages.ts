// The three messages of section 2, each an APP packet in an RTCP report.
import type { Time } from '../../core/time.ts';
import { fromShortUnits, toShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { type AppPacket, readApp, type RtcpReport, rtcpSize } from '../../transport/rtp/rtcp.ts';
import type { FeedbackTimer } from './feedback-timer.ts';

const Name = { control: 'WSCR', replies: 'WRTT', bandwidth: 'WBWR' } as const;

/** Fractions travel as millionths. */
const MILLION = 1e6;

/** The paper's SCR, which opens a control period. */
export interface ControlReport {
  readonly periodId: number;
  readonly rates: readonly number[];
  readonly timer: FeedbackTimer;
  /** How far into the period this copy was sent. */
  readonly age: Time;
}

type ControlFields = Record<'periodId' | 'age' | keyof FeedbackTimer, number> & { rates: readonly number[] };

export function writeControlReport({ periodId, rates, timer, age }: ControlReport): AppPacket {
  const fields: ControlFields = {
    periodId,
    age: toShortUnits(age),
    lambda: Math.round(timer.lambda * MILLION),
    alpha: Math.round(timer.alpha * MILLION),
    period: toShortUnits(timer.period),
    window: toShortUnits(timer.window),
    rates,
  };
  return { name: Name.control, fields };
}

export function readControlReport(report: RtcpReport): ControlReport | undefined {
  const fields = readApp<ControlFields>(report, Name.control);
  if (fields === undefined) return undefined;
  const { periodId, age, rates, lambda, alpha, period, window } = fields;
  const times = { period: fromShortUnits(period), window: fromShortUnits(window) };
  const timer = { lambda: lambda / MILLION, alpha: alpha / MILLION, ...times };
  return { periodId, rates, timer, age: fromShortUnits(age) };
}

/** The period of a report from a receiver that has missed the control report. Periods count from 1. */
export const NO_PERIOD = 0;

/** The paper's RR, which also asks for the round-trip time. */
export interface BandwidthReport {
  readonly periodId: number;
  readonly bandwidth: number;
  /** The receiver's timer setting, as its place from 0 to 1 among those that lead to a report. */
  readonly rank: number;
  /** The receiver's own clock, in 65,536ths of a second, for the sender to echo. */
  readonly stamp: number;
}

export function writeBandwidthReport({ periodId, bandwidth, rank, stamp }: BandwidthReport): AppPacket {
  const fields = { periodId, bandwidth: Math.floor(bandwidth), rank: Math.ceil(rank * MILLION), stamp };
  return { name: Name.bandwidth, fields };
}

export function readBandwidthReport(report: RtcpReport): BandwidthReport | undefined {
  const fields = readApp<Record<keyof BandwidthReport, number>>(report, Name.bandwidth);
  return fields && { ...fields, rank: fields.rank / MILLION };
}

export const BANDWIDTH_REPORT_BYTES = rtcpSize({
  ssrc: 0,
  app: writeBandwidthReport({ periodId: 0, bandwidth: 0, rank: 0, stamp: 0 }),
});

/** One line of the paper's SR, which answers all the reports since the one before. */
interface Reply {
  readonly ssrc: number;
  readonly stamp: number;
  readonly held: Time;
}

/** As many as fit a packet of 1,500 bytes. */
export const MOST_REPLIES = 115;

type ReplyFields = Record<'ssrcs' | 'stamps' | 'held', readonly number[]>;

export function writeReplies(replies: readonly Reply[]): AppPacket {
  const fields: ReplyFields = {
    ssrcs: replies.map(({ ssrc }) => ssrc),
    stamps: replies.map(({ stamp }) => stamp),
    held: replies.map(({ held }) => toShortUnits(held)),
  };
  return { name: Name.replies, fields };
}

export function readReplyTo(ssrc: number, report: RtcpReport): Reply | undefined {
  const fields = readApp<ReplyFields>(report, Name.replies);
  const line = fields?.ssrcs.lastIndexOf(ssrc) ?? -1;
  if (fields === undefined || line < 0) return undefined;
  return { ssrc, stamp: fields.stamps[line], held: fromShortUnits(fields.held[line]) };
}
