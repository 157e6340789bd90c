import { type Time, toSeconds } from '../../core/time.ts';
import type { Reading } from './path-watch.ts';
import type { Verdict } from './receiver-machine.ts';

/** More loss than this is never put down to a radio link: a policer, or a queue too short to show, drops as much. */
const HEAVY_LOSS = 0.25;
/** Packets over which that loss is averaged. */
const LOSS_MEMORY = 100;
/** A queue that shortens for this many epochs in a row is draining. One that TCP has backed off from falls sooner. */
const STEADY_FALL = 6;

interface Finding extends Pick<Verdict, 'trend' | 'calm'> {
  readonly queued: boolean;
  readonly lossy: boolean;
}

/** Tells from one epoch's reading and those before it whether the path is congested. */
export class Congestion {
  private queued = false;
  private lossRate = 0;
  private latest: Time = 0;
  private mean: Time = 0;
  private falls = 0;

  constructor(private queuedAt: Time) {}

  judge({ standing, latest, mean, packets, lost, signals }: Reading, tolerance: Time, now: Time): Finding {
    const weight = Math.min(1, (packets + lost) / LOSS_MEMORY);
    this.lossRate += weight * (lost / (packets + lost) - this.lossRate);
    const lossy = this.lossRate > HEAVY_LOSS && lost > 0;
    // A queue has not gone until it is well below what counts as one.
    const queued = standing > tolerance / (this.queued ? 2 : 1) || signals > 0 || lossy;
    const growing = latest > this.latest + tolerance || lossy;
    this.falls = mean < this.mean ? this.falls + 1 : 0;
    this.queued = queued;
    this.latest = latest;
    this.mean = mean;
    if (queued) this.queuedAt = now;
    const trend = growing ? 'growing' : this.falls >= STEADY_FALL ? 'draining' : 'neither';
    return { queued, lossy, trend, calm: toSeconds(now - this.queuedAt) };
  }

  forgetLoss(): void {
    this.lossRate = 0;
  }
}
