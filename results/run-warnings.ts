import type { Problem } from '../core/errors.ts';
import { hasOutsiders, LAG_ADVICE, LAG_WORTH_TELLING_SECONDS } from '../core/gateway.ts';
import { withCommas } from '../core/units.ts';
import { type Attendance, attendanceOf } from './attendance.ts';
import { lapsesOf } from './lapses.ts';
import type { Results } from './results.ts';
import { findSourcesInStep } from './sources-in-step.ts';

const MOST_NAMED = 3;

function someOf(names: ReadonlySet<string>): string {
  const shown = [...names].slice(0, MOST_NAMED).map((name) => `"${name}"`);
  return shown.join(', ') + (names.size > shown.length ? ` and ${withCommas(names.size - shown.length)} more` : '');
}

function whoOf(receivers: readonly Attendance[]): { count: string; names: string } {
  const [hosts, sessions] = [
    new Set(receivers.map(({ row }) => row.host)),
    new Set(receivers.map(({ row }) => row.session)),
  ];
  return {
    count: `${withCommas(receivers.length)} ${receivers.length === 1 ? 'receiver' : 'receivers'}`,
    names: `${someOf(hosts)} in ${sessions.size === 1 ? 'session' : 'sessions'} ${someOf(sessions)}`,
  };
}

/** One line for all the receivers that got no data. A run that was cut short may only have ended before their turn. */
function silence({ network, summary: { complete, warmup } }: Results, receivers: readonly Attendance[]): Problem[] {
  // A flow on demand may have had no use in the measured time.
  const wasDue = ({ row, flow }: Attendance): boolean => row.lost > 0 || !network.sessions[flow.session].onDemand;
  const silent = receivers.filter((one) => complete && one.row.packets === 0 && wasDue(one) && !one.passedBy);
  if (silent.length === 0) return [];
  const { count, names } = whoOf(silent);
  const advice = "check the start and stop times, and the path's loss, delay and outages";
  return [{ message: `${count} got nothing${warmup > 0 ? ' after the warm-up' : ''}: ${names}; ${advice}` }];
}

/** Their loss rates look better than what they met. A constant unicast stream is sent all the same, and counts as lost. */
function joinsInOutage({ network }: Results, receivers: readonly Attendance[]): Problem[] {
  const isSentAnyway = ({ flow: { multicast, session } }: Attendance): boolean =>
    network.sessions[session].onDemand || (!multicast && network.sessions[session].protocol.constantRate !== undefined);
  const late = receivers.filter((one) => one.row.packets > 0 && !isSentAnyway(one) && one.joinedInOutage);
  if (late.length === 0) return [];
  const { count, names } = whoOf(late);
  const effect = 'what was never sent counts as no loss, so read joinTime and longestGap beside lossRate';
  return [{ message: `${count} joined during an outage: ${names}; ${effect}` }];
}

function inStep(results: Results): Problem[] {
  const found = findSourcesInStep(results);
  if (found === undefined) return [];
  const { from, to } = results.summary.links[found.link];
  const [least, most] = [found.least, found.most].map((loss) => `${(100 * loss).toFixed(1)}%`);
  const who = `the evenly spaced sources of ${someOf(found.sessions)}`;
  const effect = `lost from ${least} to ${most} behind the queue from ${from} to ${to}`;
  const cause = 'such sources send in step, so their order in the file can decide who loses';
  return [{ message: `${who} ${effect}: ${cause}; give them params: { jitter: true }` }];
}

/** Only outside programs can tell. */
function lag({ network, summary: { run } }: Results): Problem[] {
  if (!hasOutsiders(network) || run.lagSeconds < LAG_WORTH_TELLING_SECONDS) return [];
  const effect = 'the programs saw more delay than the results show';
  const amount = `by up to ${withCommas(Math.round(1000 * run.lagSeconds))} ms`;
  return [{ message: `this machine fell behind ${amount}, and ${effect}; ${LAG_ADVICE}` }];
}

/** What only a run can show. */
export function runWarnings(results: Results): Problem[] {
  const lapses = lapsesOf(results.network, results.records).map(({ message }) => ({ message }));
  const receivers = attendanceOf(results.network, results.summary);
  return [
    ...lapses,
    ...silence(results, receivers),
    ...joinsInOutage(results, receivers),
    ...inStep(results),
    ...lag(results),
  ];
}
