export type ThroughputModel = 'refined' | 'floyd';

/** The paper's equation 2, for periodic loss. */
const FLOYD_CONSTANT = 1.22;

/**
 * The packets that TCP sends in a round trip when it halves its window once in 1/p packets.
 *
 * The refined model adds the dormant round trip after each halving (section II-A). A cycle holds the window at x
 * for that one, and takes x more to reach 2x: 1/p = x + 1.5x² packets in x + 1 round trips.
 */
export function modelWindow(model: ThroughputModel, p: number): number {
  return model === 'floyd' ? FLOYD_CONSTANT / Math.sqrt(p) : 3 / (2 * p + Math.sqrt(p * p + 6 * p));
}

/** Bits a second, for packets in bytes and a round trip in seconds (equation 4). */
export function modelRate(model: ThroughputModel, packetSize: number, roundTrip: number, p: number): number {
  return (modelWindow(model, p) * packetSize * 8) / roundTrip;
}
