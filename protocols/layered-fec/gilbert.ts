import { LONGEST_BLOCK } from './reed-solomon.ts';

/** A two-state channel that loses every packet in its bad state. The paper calls these p and q. */
export interface GilbertChannel {
  readonly badToGood: number;
  readonly goodToBad: number;
}

/** Equation 1. */
export function meanLoss({ badToGood, goodToBad }: GilbertChannel): number {
  return goodToBad === 0 ? 0 : goodToBad / (badToGood + goodToBad);
}

/**
 * The chance that fewer than `sources` of a block's `length` packets arrive. It equals equations 2 to 6, but walks
 * forward over (state, losses so far) and sums what passes the last loss that the code can repair.
 */
export function blockFailure(channel: GilbertChannel, length: number, sources: number): number {
  const { badToGood, goodToBad } = channel;
  const repairable = length - sources;
  const good = new Float64Array(repairable + 2);
  const bad = new Float64Array(repairable + 2);
  bad[0] = meanLoss(channel);
  good[0] = 1 - bad[0];
  let failure = 0;
  for (let packet = 0; packet < length; packet++) {
    for (let losses = repairable; losses >= 0; losses--) {
      bad[losses + 1] = good[losses] * goodToBad + bad[losses] * (1 - badToGood);
      good[losses] = good[losses] * (1 - goodToBad) + bad[losses] * badToGood;
    }
    bad[0] = 0;
    failure += bad[repairable + 1];
  }
  return failure;
}

/** The shortest block that meets equation 7, or Infinity if the code has none so long. */
export function shortestBlock(channel: GilbertChannel, sources: number, target: number): number {
  for (let length = sources; length <= LONGEST_BLOCK; length++) {
    if (blockFailure(channel, length, sources) <= target) return length;
  }
  return Infinity;
}
