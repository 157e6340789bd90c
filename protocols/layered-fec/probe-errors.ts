import type { Figures, ReceiverOutcome } from '../../core/protocol.ts';
import type { ReceiverNotes } from './receiver-log.ts';

/** Compares each of a receiver's probes with the bandwidth that its path really had to spare. */
export function probeErrors(receiver: ReceiverOutcome): Figures {
  if (receiver.notes === null) return {};
  const { times, rates, passed } = (receiver.notes as ReceiverNotes).probes;
  let wronglyPassed = 0;
  let wronglyFailed = 0;
  times.forEach((time, probe) => {
    const fits = rates[probe] <= receiver.spareBandwidth(time);
    if (passed[probe] && !fits) wronglyPassed++;
    if (!passed[probe] && fits) wronglyFailed++;
  });
  const probes = times.length;
  const probeError = { total: wronglyPassed + wronglyFailed, count: probes };
  return { probes, wronglyPassed, wronglyFailed, probeError };
}
