import { MILLISECOND, type Time, toSeconds } from '../../core/time.ts';
import { LossEventRate } from '../shared/loss-event-rate.ts';
import { lossEventRateFor, type TcpPath, tcpRate } from '../shared/tcp-equation.ts';

const UNMEASURED_ROUND_TRIP: Time = 100 * MILLISECOND;
const GAIN = 1 / 8;
/** A queue that falls by this share of the round trip shows that a TCP flow has backed off. */
const BACK_OFF = 0.2;
/** Round trips for which a loss event can last while no flow backs off. */
const LONGEST_EVENT = 5;

/**
 * The rate that TCP would get on this path, by TFRC's equation (RFC 5348). A paced stream does not meet the losses that TCP
 * does, whose packets follow its ACKs into the places that a full queue frees. So there are two counts, which lie either side.
 */
export class TcpShare {
  /** With empty queues. */
  emptyRoundTrip: Time = UNMEASURED_ROUND_TRIP;
  private meanWait: Time = 0;
  private peakWait: Time = 0;
  private hasBackedOff = true;
  /** Counts the back-offs of others as losses too. */
  private strict = new LossEventRate();
  /** Counts one event for all losses until another flow has backed off. */
  private lenient = new LossEventRate();

  constructor(private readonly packetSize: number) {}

  get roundTrip(): Time {
    return this.emptyRoundTrip + this.meanWait;
  }

  /** Between the two counts, the rate that is nearest to `guess`. Until the first loss they set no bounds. */
  rate(guess: number): number {
    const { path, strict, lenient } = this;
    return Math.min(tcpRate(path, lenient.rate), Math.max(strict.rate > 0 ? tcpRate(path, strict.rate) : 0, guess));
  }

  /** Forgets all losses. The next is taken to follow a calm that would give TCP `rate()`. */
  restart(rate: () => number): void {
    const firstInterval = (): number => 1 / lossEventRateFor(this.path, rate());
    [this.strict, this.lenient] = [new LossEventRate(firstInterval), new LossEventRate(firstInterval)];
  }

  seePacket(now: Time, signals: number, wait: Time): void {
    const { roundTrip } = this;
    const backedOff = wait < this.peakWait - BACK_OFF * (this.emptyRoundTrip + this.peakWait);
    if (backedOff || wait > this.peakWait) this.peakWait = wait;
    this.hasBackedOff ||= backedOff;
    // The queue falls a round trip after the loss that caused it.
    this.strict.receive(now, backedOff ? Math.max(1, signals) : signals, backedOff ? 3 * roundTrip : roundTrip);
    if (this.lenient.receive(now, signals, this.hasBackedOff ? roundTrip : LONGEST_EVENT * roundTrip) > 0) {
      this.hasBackedOff = false;
    }
  }

  seeEpoch(meanWait: Time): void {
    this.meanWait += GAIN * (meanWait - this.meanWait);
  }

  private get path(): TcpPath {
    return { packetSize: this.packetSize, roundTrip: toSeconds(this.roundTrip) };
  }
}
