import type { Time } from '../../core/time.ts';

/** Delays closer than a microsecond differ only by rounding. */
const TIE: Time = 1000;

/** Of all pairs of packets in a train, the share in which the later one took longer. Pure noise gives one half. */
export function fullsearch(delays: readonly Time[]): number {
  let rises = 0;
  for (let later = 1; later < delays.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) if (delays[later] > delays[earlier] + TIE) rises++;
  }
  return rises === 0 ? 0 : (2 * rises) / (delays.length * (delays.length - 1));
}
