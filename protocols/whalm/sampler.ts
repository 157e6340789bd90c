import type { Host } from '../../core/host.ts';
import type { Time } from '../../core/time.ts';

/** The golden ratio in seconds, whose multiples fall evenly over the phases of any control period. */
const TICK: Time = 1_618_033_989;
const MOST_SAMPLES = 256;

/** Readings at the ticks `first`, `first + stride`, and so on. */
export interface Samples<Reading> {
  readonly first: number;
  readonly stride: number;
  readonly readings: readonly Reading[];
}

/**
 * Takes readings after the warm-up, at instants that all hosts share, so that the results can set them side by
 * side. When it is full it keeps every other one, so a long run takes no more memory than a short one.
 */
export class Sampler<Reading> implements Samples<Reading> {
  first = 0;
  stride = 1;
  readings: Reading[] = [];

  constructor(host: Host, read: () => Reading) {
    const timer = host.timer(() => {
      if (host.measuring) this.add(host.now / TICK, read());
      wait();
    });
    const wait = (): void => timer.start(this.stride * TICK - (host.now % (this.stride * TICK)));
    wait();
  }

  copy(): Samples<Reading> {
    return { first: this.first, stride: this.stride, readings: [...this.readings] };
  }

  private add(tick: number, reading: Reading): void {
    if (this.readings.length === 0) this.first = tick;
    if (this.readings.push(reading) <= MOST_SAMPLES) return;
    const skipped = (this.first / this.stride) % 2;
    this.readings = this.readings.filter((_, index) => index % 2 === skipped);
    this.first += skipped * this.stride;
    this.stride *= 2;
  }
}

export function readingAt<Reading>({ first, stride, readings }: Samples<Reading>, tick: number): Reading | undefined {
  const index = (tick - first) / stride;
  return Number.isInteger(index) && index >= 0 ? readings[index] : undefined;
}
