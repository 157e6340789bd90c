/** The weight of one period's count in the estimate. */
const GAIN = 0.25;
/** A count this many standard deviations from the estimate means that the session has changed. */
const SURPRISE = 3;

/**
 * The next estimate of the session size. `counted` is equation 10 for one period, in which each receiver
 * had `chance` of reporting. The count is binomial, so it is smoothed unless it is beyond what chance explains.
 */
export function nextSessionSize(estimate: number, counted: number, chance: number): number {
  const deviation = Math.sqrt((estimate * (1 - chance)) / chance);
  const surprising = Math.abs(counted - estimate) > SURPRISE * deviation;
  return Math.max(1, surprising ? counted : estimate + GAIN * (counted - estimate));
}
