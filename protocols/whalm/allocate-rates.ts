// Section 3 of the paper. All rates are cumulative, in rising order, in bits a second.

/** How many of `rates` are at most `bandwidth`. */
export function levelWithin(rates: readonly number[], bandwidth: number): number {
  let low = 0;
  for (let high = rates.length; low < high;) {
    const middle = (low + high) >> 1;
    if (rates[middle] <= bandwidth) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Equations 1 and 3: the share of its bandwidth that a receiver can use. */
export function fairnessIndex(rates: readonly number[], bandwidth: number): number {
  const level = levelWithin(rates, bandwidth);
  return level === 0 ? 0 : rates[level - 1] / bandwidth;
}

/** Equation 4. */
export function meanFairness(rates: readonly number[], bandwidths: readonly number[]): number {
  return bandwidths.reduce((sum, bandwidth) => sum + fairnessIndex(rates, bandwidth), 0) / bandwidths.length;
}

/** The rates that the coder can produce. */
export function operatingPoints(coder: { lowestRate: number; highestRate: number; rateStep: number }): number[] {
  const { lowestRate, highestRate, rateStep } = coder;
  const length = Math.floor((highestRate - lowestRate) / rateStep) + 1;
  return Array.from({ length }, (_, index) => Math.round(lowestRate + index * rateStep));
}

interface Candidate {
  readonly rate: number;
  /** The sum of 1/r over the receivers that can take this rate: what each bit a second added below it earns. */
  readonly worth: number;
}

/** Only the highest point that some receiver can take is worth a layer: any other could rise and lose nobody. */
function candidates(points: readonly number[], bandwidths: readonly number[]): Candidate[] {
  const worthAt = new Float64Array(points.length + 1);
  for (const bandwidth of bandwidths) worthAt[levelWithin(points, bandwidth)] += 1 / bandwidth;
  const found: Candidate[] = [];
  for (let level = points.length, worth = 0; level > 0; level--) {
    worth += worthAt[level];
    if (worthAt[level] > 0) found.push({ rate: points[level - 1], worth });
  }
  return found.reverse();
}

/**
 * Equation 5: the rates with the best mean fairness, whose base suits the slowest receiver that can take any.
 * Dynamic programming over the number of layers and the top rate, in O(L M²) beside one pass over the receivers.
 */
export function allocateRates(points: readonly number[], bandwidths: readonly number[], maxLayers: number): number[] {
  const options = candidates(points, bandwidths);
  if (options.length === 0) return [points[0]];
  // Each further candidate adds fairness, so the best allocation uses all the layers that it can.
  const layers = Math.min(maxLayers, options.length);
  let best = options.map(({ rate, worth }, top) => (top === 0 ? rate * worth : -Infinity));
  const below: number[][] = [];
  for (let layer = 1; layer < layers; layer++) {
    const next = options.map(() => -Infinity);
    below[layer] = [];
    for (let top = layer; top < options.length; top++) {
      for (let under = layer - 1; under < top; under++) {
        const value = best[under] + (options[top].rate - options[under].rate) * options[top].worth;
        if (value <= next[top]) continue;
        next[top] = value;
        below[layer][top] = under;
      }
    }
    best = next;
  }
  const chosen = [best.indexOf(Math.max(...best))];
  for (let layer = layers - 1; layer > 0; layer--) chosen.unshift(below[layer][chosen[0]]);
  return chosen.map((option) => options[option].rate);
}
