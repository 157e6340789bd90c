/** A mean and its 95% confidence interval. One sample gives no interval. */
export interface Estimate {
  readonly mean: number;
  readonly low?: number;
  readonly high?: number;
  readonly samples: number;
}

const CONFIDENCE = 0.95;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** P(|T| < √degrees · tan angle) for Student's T (Abramowitz and Stegun, 26.7.3 and 26.7.4). */
function centralProbability(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const odd = degrees % 2;
  let sum = 0;
  for (let power = odd, term = odd ? cosine : 1; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

function criticalT(degrees: number): number {
  let [below, above] = [0, Math.PI / 2];
  while (above - below > 1e-13) {
    const middle = (below + above) / 2;
    if (centralProbability(middle, degrees) < CONFIDENCE) below = middle;
    else above = middle;
  }
  return Math.sqrt(degrees) * Math.tan(below);
}

/** Student's interval, for independent samples: one for each seed, never one for each receiver. */
export function estimate(values: readonly number[]): Estimate {
  const samples = values.length;
  if (samples < 2) return { mean: mean(values), samples };
  // Summing equal values can round, and move the mean off a bound that every sample meets.
  const centre = values[0] + mean(values.map((value) => value - values[0]));
  const squares = mean(values.map((value) => (value - centre) * (value - centre)));
  const margin = criticalT(samples - 1) * Math.sqrt(squares / (samples - 1));
  return { mean: centre, low: centre - margin, high: centre + margin, samples };
}
