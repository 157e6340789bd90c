import { LONG_AGO, SECOND, type Time, toSeconds } from '../../../core/time.ts';
import { type Acknowledgement, CongestionControl, LEAST_THRESHOLD } from './congestion-control.ts';
import { HybridStart } from './hybrid-start.ts';

// RFC 9438. Sections are given at each part.

/** 5.1, in segments for each second cubed. */
const C = 0.4;
/** 4.6: 0.7, as Linux writes it. */
const BETA = 717 / 1024;
/** 4.3: the increase for each round trip that gives Reno's mean window with a cut of `BETA`. Linux keeps to it past the last window too. */
const RENO_FRIENDLY_INCREASE = (3 * (1 - BETA)) / (1 + BETA);
/** 4.2, for each round trip. */
const MOST_GROWTH = 1.5;

/** `Math.cbrt` is not known to agree between releases of Node. */
function cubeRoot(value: number): number {
  return Math.exp(Math.log(value) / 3);
}

/** CUBIC: the window follows a cubic in time, which is flat where the last congestion was. */
export class Cubic extends CongestionControl {
  /** W_max, or 0 if it is to be the window with which congestion avoidance begins. */
  private plateau = 0;
  /** W_est. */
  private renoWindow = 0;
  /** t_epoch + K, or undefined until congestion avoidance begins. */
  private plateauAt: Time | undefined = undefined;
  private lastGrowthAt: Time = LONG_AGO;
  private ranDry = false;
  private hybridStart = new HybridStart(this.sender);

  override onAck(ack: Acknowledgement): void {
    const inSlowStart = this.window < this.threshold;
    if (inSlowStart && this.hybridStart.hasFilledPipe(ack, this.window)) this.threshold = this.window;
    if (!ack.mayGrow) this.ranDry ||= !ack.usesWindow;
    else if (this.window < this.threshold) this.slowStart(ack.delivered);
    else this.avoidCongestion(ack.delivered);
  }

  override reduce(): void {
    // Linux counts whole segments, and rounds down. That makes a small window's cut a good deal deeper.
    const window = Math.floor(this.window);
    // 4.7: a flow that is losing ground makes room for a newcomer.
    this.plateau = window < this.plateau ? (window * (1 + BETA)) / 2 : window;
    this.plateauAt = undefined;
    this.window = this.threshold = Math.max(Math.floor(BETA * window), LEAST_THRESHOLD);
  }

  /** 4.8. */
  override collapse(): void {
    super.collapse();
    this.plateau = 0;
    this.plateauAt = undefined;
    this.hybridStart = new HybridStart(this.sender);
  }

  override resume(idle: Time, timeout: Time): void {
    const { window } = this;
    super.resume(idle, timeout);
    this.ranDry = true;
    if (this.window < window) this.plateauAt = undefined;
  }

  private avoidCongestion(delivered: number): void {
    const { window, sender } = this;
    const { now } = sender.host;
    if (this.plateauAt === undefined) {
      this.plateau = Math.max(this.plateau, window);
      this.plateauAt = now + SECOND * cubeRoot((this.plateau - window) / C);
      this.renoWindow = window;
    } else if (this.ranDry) {
      // 4.2: the curve's time stands still while the application holds the window back.
      this.plateauAt += now - this.lastGrowthAt;
    }
    this.ranDry = false;
    this.lastGrowthAt = now;

    // 4.3 to 4.5.
    this.renoWindow += (RENO_FRIENDLY_INCREASE * delivered) / window;
    const sincePlateau = now - this.plateauAt;
    let next = this.renoWindow;
    if (this.curve(sincePlateau) >= next) {
      const target = Math.min(this.curve(sincePlateau + sender.smoothedRoundTrip), MOST_GROWTH * window);
      next = window + (target - window) * Math.min(1, delivered / window);
    }
    this.window = Math.min(Math.max(window, next), this.limit);
  }

  /** Figure 1. */
  private curve(sincePlateau: Time): number {
    const seconds = toSeconds(sincePlateau);
    return C * seconds * seconds * seconds + this.plateau;
  }
}
