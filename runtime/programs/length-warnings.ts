import { formatTime } from '../../core/units.ts';
import type { Results } from '../../results/results.ts';

/** Only the last command sets the length of the run, so it may not fit the scenario's warm-up or duration. */
export function lengthWarnings({
  network: { sessions, flows, warmup, recording },
  records: { time },
}: Results): string[] {
  if (time <= warmup && warmup > 0) {
    return [
      `the run ended within the warm-up of ${formatTime(warmup)}, so the summary counts nothing; add --set warmup=0s`,
    ];
  }
  const wereCut = flows.some(({ session, stop }) => stop === recording.span && !sessions[session].onDemand);
  if (!wereCut || time <= recording.span) return [];
  const what = `the scenario's sessions stopped at its duration of ${formatTime(recording.span)}`;
  return [`${what}, and the programs went on without them; for more, use --set duration=TIME`];
}
