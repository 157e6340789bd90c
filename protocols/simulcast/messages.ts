import type { Random } from '../../core/random.ts';
import type { Time } from '../../core/time.ts';
import { reportInterval } from '../shared/rtcp-timing.ts';
import type { SimulcastParams } from './params.ts';

// Stream k is multicast group k, counted from 1. Its sender reports go to that group.

export const FIRST_STREAM = 1;

/** In a sender report: how many clients share RTCP's bandwidth. A client hears no other client's reports. */
export const CENSUS = 'SIMN';
export type Census = { readonly clients: number };

/** In a client's report, the stream that it takes; from the server to one client, the stream that it is to take. */
export const STREAM_CHOICE = 'SIMS';
export type StreamChoice = { readonly stream: number };

/** RFC 3550, section 6.3.5. */
const INTERVALS_UNTIL_TIMEOUT = 5;
/** A client's report, with its block and its stream, on the wire. */
const REPORT_BYTES = 104;
const UNDITHERED: Random = { next: () => 0.5, between: (low, high) => (low + high) / 2 };

/** The time to a report. The session's bandwidth is that of all streams at their fastest. */
export function nextReportIn(
  params: SimulcastParams,
  clients: number,
  role: { readonly isSender: boolean; readonly isFirst: boolean },
  random: Random,
): Time {
  const senders = params.streams.length;
  const sessionRate = params.streams.reduce((sum, { maxRate }) => sum + maxRate, 0);
  const session = { members: clients + senders, senders, sessionRate, reportSize: REPORT_BYTES };
  return reportInterval({ ...session, ...role, minimum: params.reportInterval }, random);
}

/** How long a member may be silent before it counts as gone. */
export function memberTimeout(params: SimulcastParams, clients: number): Time {
  return INTERVALS_UNTIL_TIMEOUT * nextReportIn(params, clients, { isSender: false, isFirst: false }, UNDITHERED);
}
