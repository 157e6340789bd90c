import { bucketOf, BUCKETS_PER_DOUBLING, middleOf, type Percentiles } from '../../core/histogram.ts';
import type { Time } from '../../core/time.ts';

const COUNT_LIMIT = 0x1_0000_0000;
const FIRST_BUCKET = bucketOf(1);

/**
 * The one-way delays of an audience, as a histogram for each seat. Neighbours mostly get a packet after the same
 * delay, so one bucket's counts lie side by side. Its memory follows the doublings in use, and not the packets.
 */
export class DelayTable {
  /** By doubling, then by bucket, then by seat. */
  private readonly pages: (Uint32Array | undefined)[] = [];
  /** The least and the greatest delay of each seat. */
  private readonly extremes: Float64Array;
  /** How often a count has wrapped, by bucket and seat. */
  private wraps: Map<string, number> | undefined = undefined;

  constructor(private readonly seats: number) {
    this.extremes = new Float64Array(2 * seats);
  }

  /** A delay is above zero, since every link takes time. */
  add(seat: number, delay: Time): void {
    const { extremes, pages } = this;
    if (delay > extremes[2 * seat + 1]) {
      extremes[2 * seat + 1] = delay;
      extremes[2 * seat] ||= delay;
    } else if (delay < extremes[2 * seat]) extremes[2 * seat] = delay;
    const bucket = bucketOf(delay) - FIRST_BUCKET;
    const doubling = (bucket / BUCKETS_PER_DOUBLING) | 0;
    const page = (doubling < pages.length ? pages[doubling] : undefined) ?? this.open(doubling);
    if (++page[(bucket % BUCKETS_PER_DOUBLING) * this.seats + seat] === COUNT_LIMIT) this.noteWrap(`${bucket} ${seat}`);
  }

  /** Of the `count` delays that a seat has had. */
  percentiles(seat: number, count: number): Percentiles | null {
    if (count === 0) return null;
    const [min, max] = [this.extremes[2 * seat], this.extremes[2 * seat + 1]];
    const last = bucketOf(max) - FIRST_BUCKET;
    let bucket = bucketOf(min) - FIRST_BUCKET;
    let reached = this.countIn(bucket, seat);
    const percentile = (percent: number): Time => {
      while (100 * reached < percent * count && bucket < last) reached += this.countIn(++bucket, seat);
      return Math.min(max, Math.max(min, middleOf(FIRST_BUCKET + bucket)));
    };
    return { p50: percentile(50), p95: percentile(95), p99: percentile(99), max };
  }

  private countIn(bucket: number, seat: number): number {
    const page = this.pages[(bucket / BUCKETS_PER_DOUBLING) | 0];
    const wrapped = COUNT_LIMIT * (this.wraps?.get(`${bucket} ${seat}`) ?? 0);
    return page === undefined ? 0 : page[(bucket % BUCKETS_PER_DOUBLING) * this.seats + seat] + wrapped;
  }

  private open(doubling: number): Uint32Array {
    while (this.pages.length < doubling) this.pages.push(undefined);
    return (this.pages[doubling] = new Uint32Array(BUCKETS_PER_DOUBLING * this.seats));
  }

  private noteWrap(key: string): void {
    this.wraps ??= new Map();
    this.wraps.set(key, (this.wraps.get(key) ?? 0) + 1);
  }
}
