import { SECOND, type Time } from '../../core/time.ts';
import type { Cell, Grid } from './grid.ts';
import { Part } from './header.ts';
import { type Stretch, Timetable } from './timetable.ts';

/** The step from a receiver's subscription whose rate each of the four regions shows it (figure 5). */
const REGIONS: readonly Cell[] = [
  { layer: 0, protection: 1 },
  { layer: 0, protection: 2 },
  { layer: 1, protection: 0 },
  { layer: 2, protection: 0 },
];

const BASE: Cell = { layer: 0, protection: 0 };

export interface ProbeParams {
  readonly packetSize: number;
  readonly probing: 'embedded' | 'extra-packet';
  readonly probePeriod: Time;
  readonly trainPackets: number;
}

/** Figure 4: a period is four regions, each a train at a probe rate and then a lull, and a regular interval. */
export class ProbePlan {
  readonly probingTime: Time;
  /** By region: long enough that a receiver of the base layer alone gets a whole train. */
  readonly trainTimes: readonly Time[];
  readonly regionTime: Time;

  constructor(
    private readonly grid: Grid,
    private readonly params: ProbeParams,
  ) {
    const timeAt = (rate: number): Time => (params.trainPackets * params.packetSize * 8 * SECOND) / rate;
    this.regionTime = timeAt(grid.totalRate(BASE));
    this.probingTime = REGIONS.length * this.regionTime;
    this.trainTimes = REGIONS.map((_, region) => timeAt(this.probeRate(BASE, region)));
  }

  /** What a subscription receives during a region's train. */
  probeRate({ layer, protection }: Cell, region: number): number {
    const step = REGIONS[region];
    return this.grid.totalRate({ layer: layer + step.layer, protection: protection + step.protection });
  }

  /** What one group sends during a train, so that the groups of every subscription add up to its probe rate. */
  trainRate({ layer, protection }: Cell, region: number): number {
    const step = REGIONS[region];
    const target = { layer: layer + step.layer, protection: protection + step.protection };
    let rate = 0;
    // A group on the grid's first row or column also stands in for those that the step passes over.
    for (let i = layer === 0 ? 0 : target.layer; i <= target.layer; i++) {
      for (let j = protection === 0 ? 0 : target.protection; j <= target.protection; j++) {
        rate += this.grid.rateOf({ layer: i, protection: j });
      }
    }
    return rate;
  }

  /** The shortest period in which every group can make up for its trains. */
  get shortestPeriod(): Time {
    const borrowed = this.grid.cells.map((cell) => sumProgress(this.probingStretches(cell)));
    return Math.max(this.probingTime, ...borrowed);
  }

  timetableOf(cell: Cell): Timetable {
    const stretches = this.probingStretches(cell);
    return this.completePeriod(stretches, this.params.probePeriod - sumProgress(stretches));
  }

  /** Extra-packet probing: padding makes up the difference. Its stream runs at the subscription's rate. */
  paddingTimetableOf(subscription: Cell): Timetable | undefined {
    const rate = this.grid.totalRate(subscription);
    const stretches = this.trainTimes.flatMap((trainTime, region) =>
      this.region(region, trainTime * (this.probeRate(subscription, region) / rate - 1), 0),
    );
    return sumProgress(stretches) > 0 ? this.completePeriod(stretches, 0) : undefined;
  }

  private probingStretches(cell: Cell): Stretch[] {
    return this.trainTimes.flatMap((trainTime, region) => {
      const speed = this.params.probing === 'embedded' ? this.trainRate(cell, region) / this.grid.rateOf(cell) : 1;
      // The lull brings the region's mean back to the group's own rate, which drains what the train has queued.
      return this.region(region, trainTime * speed, Math.max(0, this.regionTime - trainTime * speed));
    });
  }

  private region(region: number, trainProgress: Time, lullProgress: Time): Stretch[] {
    const trainTime = this.trainTimes[region];
    return [
      { part: region, duration: trainTime, progress: trainProgress },
      { part: Part.betweenTrains, duration: this.regionTime - trainTime, progress: lullProgress },
    ];
  }

  private completePeriod(probing: readonly Stretch[], progress: Time): Timetable {
    const duration = this.params.probePeriod - this.probingTime;
    return new Timetable([...probing, { part: Part.regular, duration, progress }]);
  }
}

function sumProgress(stretches: readonly Stretch[]): Time {
  return stretches.reduce((sum, { progress }) => sum + progress, 0);
}
