import { type Time, toSeconds } from '../../core/time.ts';
import { roundTripTime } from '../../transport/rtp/rtcp-timing.ts';
import { readApp, type RtcpReport } from '../../transport/rtp/rtcp.ts';
import { APP_NAME, type ReceiverFields } from './messages.ts';
import type { Signal, WmfcParams } from './params.ts';
import { CeilingBehindRadio, twiceReceived } from './rate-ceiling.ts';

/** What a receiver report adds to the one that arrived before it. Times are in seconds. */
export interface Feedback {
  readonly interval: number;
  /** Equation 8. */
  readonly roundTrip: number;
  readonly leastRoundTrip: number;
  /** The packets that `signals` are counted among. */
  readonly packets: number;
  /** Marks or losses. */
  readonly signals: number;
  /** The most that the sender may send until the next report, in bits a second. */
  readonly ceiling: number;
}

/** Equation 7: TCP reacts once in a round trip at most, so an interval holds only so many signals. */
export function probabilitySample(
  { signals, packets, interval }: Pick<Feedback, 'signals' | 'packets' | 'interval'>,
  roundTrip: number,
): number {
  return Math.min(signals, interval / roundTrip) / packets;
}

/** Takes the differences of the receiver's running counts, so that a lost report loses no mark. */
export class FeedbackReader {
  private counts: ReceiverFields = { arrived: 0, lost: 0, signals: 0 };
  private leastRoundTrip = Infinity;
  private readonly radio: CeilingBehindRadio | undefined;

  /** `countedAt` is when the flow sends its first packet. */
  constructor(
    private readonly params: WmfcParams,
    private readonly signal: Signal,
    private countedAt: Time,
  ) {
    this.radio = signal === 'marks' ? new CeilingBehindRadio(params.minRate) : undefined;
  }

  /** Undefined if the receiver has had no new data, or no sender report to time. */
  read(now: Time, report: RtcpReport): Feedback | undefined {
    const [block] = report.blocks ?? [];
    const sample = block && roundTripTime(now, block);
    const counts = readApp<ReceiverFields>(report, APP_NAME);
    if (counts === undefined || sample === undefined) return undefined;
    // A copy, or one that a later report has overtaken.
    if (((counts.arrived - this.counts.arrived) | 0) <= 0) return undefined;

    const change = (field: keyof ReceiverFields): number => (counts[field] - this.counts[field]) >>> 0;
    const [arrived, lost, signals] = [change('arrived'), change('lost'), change('signals')];
    const interval = toSeconds(Math.max(1, now - this.countedAt));
    const roundTrip = toSeconds(sample);
    const leastRoundTrip = Math.min(this.leastRoundTrip, roundTrip);
    this.counts = counts;
    this.countedAt = now;
    this.leastRoundTrip = leastRoundTrip;

    const receivedRate = (arrived * this.params.packetSize * 8) / interval;
    const delivery = { arrived, lost, receivedRate, marked: signals > 0, stretch: roundTrip / leastRoundTrip };
    return {
      interval,
      roundTrip,
      leastRoundTrip,
      packets: this.signal === 'marks' ? arrived : arrived + lost,
      signals,
      ceiling: this.radio?.after(delivery) ?? twiceReceived(delivery),
    };
  }
}
