import type { Time } from '../../core/time.ts';
import { fullsearch } from './fullsearch.ts';
import { LossCount } from './loss-count.ts';

/** Fullsearch is quadratic, so a train of many layers is thinned to this many times the shortest train. */
const MOST_SAMPLES = 2;

/** What a receiver gets of one region's train. */
export class Train {
  readonly losses = new LossCount();
  private readonly delays: Time[] = [];
  private readonly stride: number;
  private received = 0;

  constructor(
    readonly rate: number,
    private readonly expectedPackets: number,
    shortestTrain: number,
  ) {
    this.stride = Math.ceil(expectedPackets / (MOST_SAMPLES * shortestTrain));
  }

  add(delay: Time, lost: number, inSpike: boolean): void {
    if (this.received++ % this.stride === 0) this.delays.push(delay);
    this.losses.add(lost, inSpike);
  }

  /** Undefined if most of the train is missing, as when the receiver started in the middle of it. */
  get trend(): number | undefined {
    return 2 * this.received < this.expectedPackets ? undefined : fullsearch(this.delays);
  }
}
