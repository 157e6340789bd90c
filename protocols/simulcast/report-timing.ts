import { SHORTEST_PERIOD } from '../../core/param.ts';
import type { Random } from '../../core/random.ts';
import type { Time } from '../../core/time.ts';
import { reportInterval } from '../../transport/rtp/rtcp-timing.ts';
import { peakRate, type SimulcastParams } from './params.ts';

/** RFC 3550, section 6.3.5. */
const INTERVALS_UNTIL_TIMEOUT = 5;
/** A client's report, with its block and its stream, on the wire. */
const REPORT_BYTES = 104;
const UNDITHERED: Random = { next: () => 0.5, between: (low, high) => (low + high) / 2 };

/** The time to a report. RTCP's share is of the peak rate. */
export function nextReportIn(
  params: SimulcastParams,
  clients: number,
  { isSender, isFirst }: { readonly isSender: boolean; readonly isFirst: boolean },
  random: Random,
): Time {
  const senders = params.streams.length;
  const sessionRate = peakRate(params);
  const minimum = Math.max(params.reportInterval, SHORTEST_PERIOD);
  const members = clients + senders;
  return reportInterval(
    { members, senders, sessionRate, reportSize: REPORT_BYTES, isSender, isFirst, minimum },
    random,
  );
}

/** How long a member may be silent before it counts as gone. */
export function memberTimeout(params: SimulcastParams, clients: number): Time {
  return INTERVALS_UNTIL_TIMEOUT * nextReportIn(params, clients, { isSender: false, isFirst: false }, UNDITHERED);
}
