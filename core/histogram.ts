/** A percentile is the least value that this share of them all does not exceed. */
export interface Percentiles {
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

export interface Distribution extends Percentiles {
  readonly mean: number;
}

// A value's bucket is the exponent of its 32-bit float and the first six bits of the fraction. A bucket is therefore
// at most 1/64 of its values wide, and its middle is within 0.8% of them all.
const DROPPED_BITS = 17;
export const BUCKETS_PER_DOUBLING = 64;
const BUCKETS = 1 << (31 - DROPPED_BITS);
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/** Neighbouring buckets fill neighbouring slots, so a search that finds its slot taken looks far away. */
const PROBE_STEP = 181;

export function bucketOf(value: number): number {
  asFloat[0] = value;
  return (asBits[0] >> DROPPED_BITS) & (BUCKETS - 1);
}

export function middleOf(bucket: number): number {
  asBits[0] = (2 * bucket + 1) << (DROPPED_BITS - 1);
  return asFloat[0];
}

/** Counts values from 0 up. Its memory follows the buckets in use, 64 for each doubling, and not the values' number. */
export class Histogram {
  /** A hash table. A slot is a count times `BUCKETS` plus the bucket, or 0. */
  private slots = new Float64Array(8);
  private slotsUsed = 0;
  private count = 0;
  private sum = 0;
  private min = Infinity;
  private max = -Infinity;

  add(value: number): void {
    this.count++;
    this.sum += value;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    const bucket = bucketOf(value);
    const { slots } = this;
    const place = placeOf(slots, bucket);
    if (slots[place] > 0) slots[place] += BUCKETS;
    else {
      slots[place] = BUCKETS + bucket;
      if (4 * ++this.slotsUsed > 3 * slots.length) this.grow();
    }
  }

  /** Of its values and so many more `zeros`, which are cheaper counted than added. The mean and `max` are exact. */
  distribution(zeros = 0): Distribution | null {
    const total = this.count + zeros;
    if (total === 0) return null;
    const slots = this.slots.filter((slot) => slot > 0).sort((a, b) => bucketIn(a) - bucketIn(b));
    const percentile = (percent: number): number => {
      let rank = Math.ceil((percent * total) / 100) - zeros;
      const slot = rank > 0 ? slots.find((next) => (rank -= Math.floor(next / BUCKETS)) <= 0) : undefined;
      if (slot === undefined || bucketIn(slot) === 0) return 0;
      return Math.min(this.max, Math.max(this.min, middleOf(bucketIn(slot))));
    };
    const max = Math.max(0, this.max);
    return { mean: this.sum / total, p50: percentile(50), p95: percentile(95), p99: percentile(99), max };
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.slots.length);
    for (const slot of this.slots) if (slot > 0) larger[placeOf(larger, bucketIn(slot))] = slot;
    this.slots = larger;
  }
}

function bucketIn(slot: number): number {
  return slot & (BUCKETS - 1);
}

/** The bucket's slot, or the free one that it would take. */
function placeOf(slots: Float64Array, bucket: number): number {
  const mask = slots.length - 1;
  let place = bucket & mask;
  while (slots[place] > 0 && bucketIn(slots[place]) !== bucket) place = (place + PROBE_STEP) & mask;
  return place;
}
