/** Lost packets by their true cause. */
export interface LossTally {
  readonly queue: number;
  readonly channel: number;
  readonly down: number;
}

export type LossCause = keyof LossTally;

export const NO_LOSSES: LossTally = { queue: 0, channel: 0, down: 0 };

export function countLosses({ queue, channel, down }: LossTally): number {
  return queue + channel + down;
}

export function addLosses(a: LossTally, b: LossTally): LossTally {
  return { queue: a.queue + b.queue, channel: a.channel + b.channel, down: a.down + b.down };
}
