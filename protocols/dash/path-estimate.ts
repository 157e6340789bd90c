import type { DashDownload } from './rules.ts';

/** In seconds, as in dash.js. The quick mean follows a fall, and the slow one ignores a brief rise. */
const HALF_LIVES = [3, 8];
const KEPT_DOWNLOADS = 20;

class FadingMean {
  private sum = 0;
  private weight = 0;

  constructor(private readonly halfLife: number) {}

  get value(): number {
    return this.sum / this.weight;
  }

  add(sample: number, seconds: number): void {
    const gain = -Math.expm1((-Math.LN2 * seconds) / this.halfLife);
    this.sum += gain * (sample - this.sum);
    this.weight += gain * (1 - this.weight);
  }
}

/** What a player's downloads say of its path. */
export class PathEstimate {
  downloads: readonly DashDownload[] = [];
  private readonly throughputs = HALF_LIVES.map((halfLife) => new FadingMean(halfLife));
  private readonly latencies = HALF_LIVES.map((halfLife) => new FadingMean(halfLife));

  constructor(private readonly segmentSeconds: number) {}

  get throughput(): number {
    return Math.min(...this.throughputs.map(({ value }) => value));
  }

  get latency(): number {
    return Math.max(...this.latencies.map(({ value }) => value));
  }

  add(download: DashDownload, seconds: number): void {
    this.downloads = [download, ...this.downloads].slice(0, KEPT_DOWNLOADS);
    for (const mean of this.throughputs) mean.add(download.throughput, seconds);
    for (const mean of this.latencies) mean.add(download.latency, this.segmentSeconds);
  }
}
