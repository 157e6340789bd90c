// RFC 8698, sections 4.2 and 5.1, worked out at the sender as its section 6.4 allows.
import { LONG_AGO, MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import type { Delivery, Feedback } from '../realtime/realtime-sender.ts';
import { weighLossIntervals } from '../shared/loss-event-rate.ts';
import type { NadaParams } from './params.ts';

const LOGWIN: Time = 500 * MILLISECOND;
const ALPHA = 0.1;
const LAMBDA = 0.5;
const MULTILOSS = 7;
/** PLRREF and PMRREF. */
const REFERENCE_RATIO = 0.01;
const FILTERED_SAMPLES = 15;
const WEIGHED_INTERVALS = 8;
/** The base delay is the least of this span and the one before. */
const BASE_SPAN: Time = 600 * SECOND;

/** Folds delay, loss and marks into one delay. */
export class CongestionSignal {
  /** x_curr. */
  value: Time = 0;
  /** rmode is 0. */
  isClear = true;
  private readonly base = { before: Infinity, latest: Infinity, until: LONG_AGO };
  /** What the minimum filter holds. */
  private readonly latest: Delivery[] = [];
  private queueDelay: Time = 0;
  /** When a packet last showed a loss or a queue. */
  private troubledAt: Time = LONG_AGO;
  private readonly window: Delivery[] = [];
  private lossRatio = 0;
  private markRatio = 0;
  /** In packets, newest first. */
  private readonly lossIntervals: number[] = [];
  private sinceLoss = 0;
  /** loss_int, as of the last loss. */
  private lossInterval = 0;

  constructor(private readonly params: NadaParams) {}

  update({ deliveries }: Feedback): void {
    const { window, params } = this;
    for (const delivery of deliveries) this.add(delivery);
    const since = deliveries[deliveries.length - 1].arrivedAt - LOGWIN;
    window.splice(
      0,
      window.findIndex(({ arrivedAt }) => arrivedAt > since),
    );
    const lost = window.reduce((sum, { lostBefore }) => sum + lostBefore, 0);
    const marked = window.reduce((sum, { isMarked }) => sum + Number(isMarked), 0);
    // Equation 10.
    this.lossRatio += ALPHA * (lost / (lost + window.length) - this.lossRatio);
    this.markRatio += ALPHA * (marked / (lost + window.length) - this.markRatio);
    // Equation 2.
    const penalty = (ratio: number, delay: Time): Time => delay * (ratio / REFERENCE_RATIO) * (ratio / REFERENCE_RATIO);
    const penalties = penalty(this.markRatio, params.markPenalty) + penalty(this.lossRatio, params.lossPenalty);
    this.value = this.warpedDelay + penalties;
    this.isClear = this.troubledAt <= since;
  }

  /** Equation 1, which wears off in the loss interval after the last loss has expired. */
  private get warpedDelay(): Time {
    const { queueDelay, lossInterval } = this;
    const { warpThreshold: threshold } = this.params;
    if (queueDelay < threshold || lossInterval === 0) return queueDelay;
    const warped = threshold * Math.exp((-LAMBDA * (queueDelay - threshold)) / threshold);
    const wornOff = Math.min(1, Math.max(0, this.sinceLoss / lossInterval - MULTILOSS));
    return warped + wornOff * (queueDelay - warped);
  }

  private add(delivery: Delivery): void {
    const { arrivedAt, lostBefore, isMarked, isLate } = delivery;
    if (!isLate) this.filterDelay(delivery);
    if (lostBefore > 0 || isMarked || this.queueDelay >= this.params.emptyQueue) this.troubledAt = arrivedAt;
    if (lostBefore > 0) this.endLossInterval();
    this.sinceLoss++;
    this.window.push(delivery);
  }

  private filterDelay(delivery: Delivery): void {
    const { sentAt, arrivedAt } = delivery;
    const { base, latest } = this;
    if (arrivedAt >= base.until)
      Object.assign(base, { before: base.latest, latest: Infinity, until: arrivedAt + BASE_SPAN });
    base.latest = Math.min(base.latest, arrivedAt - sentAt);
    latest.push(delivery);
    // On a slow link the samples would span seconds. The authors' ns3-rmcat also keeps them within LOGWIN.
    while (latest.length > FILTERED_SAMPLES || latest[0].arrivedAt <= arrivedAt - LOGWIN) latest.shift();
    const delay = Math.min(...latest.map((one) => one.arrivedAt - one.sentAt));
    this.queueDelay = Math.max(0, delay - Math.min(base.before, base.latest));
  }

  /**
   * Each gap ends one, as in ns3-rmcat. If a round trip's losses were one event, as in TFRC, the warping would outlast
   * an overflow by so long that it caused the next.
   */
  private endLossInterval(): void {
    const { lossIntervals } = this;
    if (lossIntervals.unshift(Math.max(1, this.sinceLoss)) > WEIGHED_INTERVALS) lossIntervals.pop();
    this.sinceLoss = 0;
    this.lossInterval = 1 / weighLossIntervals(1, lossIntervals);
  }
}
