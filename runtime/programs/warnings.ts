// What the summary cannot show of how a run's programs fared.
import { LAG_ADVICE } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { formatTime, withCommas } from '../../core/units.ts';
import type { Results } from '../../results/results.ts';
import type { Killed } from './messages.ts';

/** Only the last command sets the length of the run, so it may not fit the scenario's warm-up or duration. */
export function lengthWarnings({ network, records: { time } }: Results): string[] {
  const { sessions, flows, events, warmup, recording } = network;
  if (time <= warmup && warmup > 0) {
    return [
      `the run ended within the warm-up of ${formatTime(warmup)}, so the summary counts nothing; add --set warmup=0s`,
    ];
  }
  const stopped = [
    ...(flows.some(({ session, stop }) => stop === recording.span && !sessions[session].onDemand) ? ['sessions'] : []),
    ...(events.some(({ nextAt = Infinity }) => nextAt < time) ? ['repeating events'] : []),
  ];
  if (stopped.length === 0 || time <= recording.span) return [];
  const what = `the scenario's ${stopped.join(' and ')} stopped at its duration of ${formatTime(recording.span)}`;
  return [`${what}, and the programs went on without them; for more, use --set duration=TIME`];
}

/** One line for all the hosts on which the same programs were killed. */
export function killedWarnings({ nodes }: Network, killed: readonly Killed[], grace: Time): string[] {
  const hostsByPrograms = new Map<string, string[]>();
  for (const { node, names } of killed) {
    const programs = [...new Set(names)].map((name) => JSON.stringify(name)).join(', ');
    hostsByPrograms.set(programs, [...(hostsByPrograms.get(programs) ?? []), `"${nodes[node].name}"`]);
  }
  return Array.from(hostsByPrograms, ([programs, hosts]) => {
    const what = `killed ${programs} on ${hosts.join(', ')}, still running ${formatTime(grace)} after SIGTERM`;
    return `${what}; files being written may be cut short, so give a longer --grace, or let the command end by itself`;
  });
}

/** `missed` packets overflowed the tunnels' socket. */
export function overflowWarnings(missed: number): string[] {
  if (missed === 0) return [];
  const what = `it lost ${withCommas(missed)} of the programs' packets before they reached the emulated network`;
  const advice = `for bursts raise net.core.rmem_max, or else ${LAG_ADVICE}`;
  return [`this machine fell behind: ${what}, and the results leave those out; ${advice}`];
}
