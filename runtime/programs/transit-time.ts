import { type FlowSpec, type Network, phaseAt } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';

/** The longest that a packet which one of these flows sends at `time` can take, if it waits in no queue. */
export function transitTime({ routes, links }: Network, flows: Iterable<FlowSpec>, time: Time): Time {
  let longest = 0;
  for (const { sender, receivers } of flows) {
    for (const receiver of receivers.keys()) {
      let sum = 0;
      for (const link of routes.from(sender).pathAt(receiver, time).links) {
        const { delay, jitter, reorder } = phaseAt(links[link], time);
        sum += delay + jitter + (reorder?.by ?? 0);
      }
      longest = Math.max(longest, sum);
    }
  }
  return longest;
}
