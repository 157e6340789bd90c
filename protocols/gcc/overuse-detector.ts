// draft-ietf-rmcat-gcc-02, sections 5.1 to 5.4. Its numbers are milliseconds.
import { MILLISECOND, type Time } from '../../core/time.ts';
import type { Delivery } from '../realtime/realtime-sender.ts';
import type { GccParams } from './params.ts';

export type Usage = 'OVERUSE' | 'NORMAL' | 'UNDERUSE';

const FIRST_ERROR = 0.1;
export const Threshold = { least: 6, most: 600, outlier: 15 };
/**
 * The gradient counts for this many groups, as in WebRTC. The draft leaves that out, and at 30 groups a second would
 * see no overuse below a fifth.
 */
const GROUPS_AHEAD = 60;

interface Group {
  readonly firstSentAt: Time;
  sentAt: Time;
  arrivedAt: Time;
}

/** Tells from the arrivals of groups of packets whether a queue is growing. */
export class OveruseDetector {
  usage: Usage = 'NORMAL';
  /** The filtered gradient, times the groups that it counts for. */
  trend = 0;
  threshold: number;
  private previous: Group | undefined = undefined;
  private current: Group | undefined = undefined;
  private gradient = 0;
  private error = FIRST_ERROR;
  private noise = 1;
  /** Between the latest groups' departures. */
  private readonly gaps: number[] = [];
  /** Of the delay, from each of those groups to the next. */
  private readonly variations: number[] = [];
  private overSince: Time = Infinity;

  constructor(private readonly params: GccParams) {
    this.threshold = params.threshold / MILLISECOND;
  }

  add({ sentAt, arrivedAt }: Delivery): void {
    const { current, previous } = this;
    if (current !== undefined && this.belongs(current, sentAt, arrivedAt)) {
      current.sentAt = sentAt;
      current.arrivedAt = arrivedAt;
      return;
    }
    if (current !== undefined && previous !== undefined) {
      const departureGap = (current.sentAt - previous.sentAt) / MILLISECOND;
      const arrivalGap = Math.max(0, current.arrivedAt - previous.arrivedAt) / MILLISECOND;
      this.filter(arrivalGap - departureGap, departureGap);
      this.detect(current.arrivedAt);
      this.adaptThreshold(arrivalGap);
    }
    this.previous = current;
    this.current = { firstSentAt: sentAt, sentAt, arrivedAt };
  }

  private belongs(group: Group, sentAt: Time, arrivedAt: Time): boolean {
    const { burstTime } = this.params;
    const gap = arrivedAt - group.arrivedAt;
    // The reports' times are rounded, so a packet that gained less than their unit has gained nothing.
    const caughtUp = gap < burstTime && gap + MILLISECOND < sentAt - group.sentAt;
    return sentAt - group.firstSentAt < burstTime || caughtUp;
  }

  private filter(variation: number, departureGap: number): void {
    const { gaps, variations, params } = this;
    if (gaps.push(departureGap) > GROUPS_AHEAD) gaps.shift();
    if (variations.push(variation) > GROUPS_AHEAD) variations.shift();
    const memory = Math.exp((Math.log(1 - params.noiseGain) * 30 * Math.min(...gaps)) / 1000);
    const surprise = variation - this.gradient;
    this.noise = Math.max(1, memory * this.noise + (1 - memory) * Math.min(surprise * surprise, 9 * this.noise));
    const error = this.error + params.stateNoise;
    const gain = error / (this.noise + error);
    this.gradient += gain * surprise;
    // The filter takes a large error of its own for noise, and at a few groups a second would keep it for minutes.
    this.gradient = Math.min(Math.max(0, ...variations), Math.max(Math.min(0, ...variations), this.gradient));
    this.error = (1 - gain) * error;
  }

  private detect(now: Time): void {
    const before = this.trend;
    const trend = (this.trend = this.gradient * this.gaps.length);
    this.overSince = trend > this.threshold ? Math.min(this.overSince, now) : Infinity;
    if (trend <= this.threshold) this.usage = trend < -this.threshold ? 'UNDERUSE' : 'NORMAL';
    else if (now - this.overSince >= this.params.overuseTime && trend >= before) this.usage = 'OVERUSE';
  }

  private adaptThreshold(elapsed: number): void {
    const excess = Math.abs(this.trend) - this.threshold;
    if (excess > Threshold.outlier) return;
    const gain = Math.min(1, elapsed * (excess < 0 ? this.params.thresholdDown : this.params.thresholdUp));
    this.threshold = Math.min(Threshold.most, Math.max(Threshold.least, this.threshold + gain * excess));
  }
}
