import { type Time, toSeconds } from '../../core/time.ts';
import { roundTripTime } from '../shared/rtcp-timing.ts';
import { type EcnFeedback, ecnChange, readApp, type RtcpReport } from '../shared/rtcp.ts';
import { APP_NAME, type ReceiverFields } from './messages.ts';
import type { Signal, WmfcParams } from './params.ts';

/** What a receiver report adds to the one that arrived before it. Times are in seconds. */
export interface Feedback {
  readonly interval: number;
  /** Equation 8. */
  readonly roundTrip: number;
  /** The packets that `signals` are counted among. */
  readonly packets: number;
  /** Marks or losses. */
  readonly signals: number;
  readonly lossRate: number;
  /** Bits a second. */
  readonly receivedRate: number;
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
  private lastAt: Time | undefined = undefined;
  private ecn: EcnFeedback | undefined = undefined;
  private events = 0;

  constructor(
    private readonly params: WmfcParams,
    private readonly signal: Signal,
  ) {}

  /** Undefined if the receiver has had no new data, or no sender report to time. */
  read(now: Time, report: RtcpReport): Feedback | undefined {
    const { ecn, blocks: [block] = [] } = report;
    const roundTrip = block && roundTripTime(now, block);
    if (ecn === undefined || roundTrip === undefined) return undefined;

    const { packets: received, marks } = ecnChange(this.ecn, ecn);
    const lost = (ecn.lost - (this.ecn?.lost ?? 0)) & 0xffff;
    const events = readApp<ReceiverFields>(report, APP_NAME)?.events ?? 0;
    const everySignal = this.signal === 'marks' ? marks : lost;
    const signals = this.params.counting === 'report' ? everySignal : (events - this.events) >>> 0;
    const interval = toSeconds(Math.max(1, this.lastAt === undefined ? roundTrip : now - this.lastAt));
    this.lastAt = now;
    this.ecn = ecn;
    this.events = events;
    return {
      interval,
      roundTrip: toSeconds(roundTrip),
      packets: this.signal === 'marks' ? received : received + lost,
      signals,
      lossRate: lost / (received + lost),
      receivedRate: (received * this.params.packetSize * 8) / interval,
    };
  }
}
