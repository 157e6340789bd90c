import type { LossGuess } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import { LONG_AGO, MILLISECOND, SECOND, type Time, toSeconds } from '../../core/time.ts';
import { SpikeClassifier } from '../shared/spike-classifier.ts';
import { LossEventRate } from '../shared/loss-event-rate.ts';
import type { WhalmParams } from './params.ts';
import { RoundTripEstimator } from './round-trip-estimator.ts';
import { lossEventRateFor, ROUND_TRIPS_PER_TIMEOUT, type TcpPath, tcpRate } from '../shared/tcp-equation.ts';

/** Section 4: RTO = max(1 s, 4 RTT). */
const LEAST_TIMEOUT_SECONDS = 1;
const RATE_WINDOW: Time = 500 * MILLISECOND;
/** A path is dead after this silence, or the time of so many packets at the lowest rate if that is longer. */
const DEAD_SILENCE: Time = 2 * SECOND;
const DEAD_PACKETS = 25;

/** Section 4: what a TCP flow would get on a receiver's path, were its only losses those of congestion. */
export class BandwidthEstimator {
  readonly delay: RoundTripEstimator;
  private readonly classifier: SpikeClassifier | undefined;
  private readonly losses = new LossEventRate(() => 1 / lossEventRateFor(this.path, this.receiveRate));
  private receiveRate: number;
  private windowStart: Time;
  private windowBytes = 0;
  /** Never undefined: V8 would then make a new number for each packet. */
  private heardAt: Time = LONG_AGO;

  constructor(
    private readonly params: WhalmParams,
    now: Time,
  ) {
    this.delay = new RoundTripEstimator(params.initialRoundTrip);
    this.classifier = params.classifier === 'spike' ? new SpikeClassifier({ memory: params.spikeMemory }) : undefined;
    this.receiveRate = params.initialRates[0];
    this.windowStart = now;
  }

  /** Null until a packet has come. */
  get lossEventRate(): number | null {
    return this.heardAt === LONG_AGO ? null : this.losses.rate;
  }

  /** Whether data still comes. Without it the estimate says nothing of the path. */
  hearsData(now: Time): boolean {
    const { packetSize, lowestRate } = this.params;
    const silence = Math.max(DEAD_SILENCE, (DEAD_PACKETS * 8 * packetSize * SECOND) / lowestRate);
    return this.heardAt !== LONG_AGO && now - this.heardAt <= silence;
  }

  /** Returns what it takes for the cause of the `lost` packets before this one. */
  receive(now: Time, packet: Packet, lost: number): LossGuess {
    this.heardAt = now;
    this.windowBytes += packet.size;
    if (now - this.windowStart >= RATE_WINDOW) this.closeWindow(now);
    this.classifier?.observe(packet.sentAt, now);
    const cause = this.classifier?.cause ?? 'congestion';
    if (cause === 'wireless') this.losses.excuse(lost);
    this.losses.receive(now, cause === 'wireless' ? 0 : lost, this.delay.roundTrip);
    return cause;
  }

  /** Its delay is no queue's, and would make every queue's look small. */
  receiveLate({ size }: Packet): void {
    this.windowBytes += size;
    this.losses.excuse(1);
  }

  /**
   * Equation 2. It has no bound without loss, so, as in TFRC, it is held to twice the rate subscribed to, but never
   * to less than the next layer or the coder's next rate, which could otherwise be out of reach for good.
   */
  bandwidth(rates: readonly number[], level: number): number {
    const subscribed = rates[Math.min(level, rates.length) - 1];
    const { highestRate, rateStep } = this.params;
    const ceiling = Math.min(
      highestRate,
      Math.max(2 * subscribed, Math.ceil(subscribed + rateStep), rates[level] ?? 0),
    );
    return Math.max(1, Math.min(ceiling, tcpRate(this.path, this.losses.rate)));
  }

  private get path(): TcpPath {
    const roundTrip = toSeconds(this.delay.roundTrip);
    const timeout = Math.max(LEAST_TIMEOUT_SECONDS, ROUND_TRIPS_PER_TIMEOUT * roundTrip);
    return { packetSize: this.params.packetSize, roundTrip, timeout };
  }

  private closeWindow(now: Time): void {
    this.receiveRate = (8 * this.windowBytes * SECOND) / (now - this.windowStart);
    this.windowStart = now;
    this.windowBytes = 0;
  }
}
