import { MILLISECOND, SECOND, type Time } from '../../../core/time.ts';
import type { Acknowledgement } from './congestion-control.ts';

// draft-cardwell-iccrg-bbr-congestion-control-00, sections 4.1 and 4.3.2.2.
const BANDWIDTH_ROUNDS = 10;
const MIN_ROUND_TRIP_LIFE: Time = 10 * SECOND;
const FULL_PIPE = { growth: 1.25, rounds: 3 };
/** Linux's allowance for ACKs that come in bunches, which is later than the draft. */
const BUNCHING = { rounds: 10, longest: 100 * MILLISECOND };

/** The largest value of the latest rounds. Old values go only when a new one comes. */
class RecentMaximum {
  value = 0;
  private round = 0;
  private readonly byRound: Float64Array;

  constructor(rounds: number) {
    // The round in progress counts on top.
    this.byRound = new Float64Array(rounds + 1);
  }

  add(round: number, value: number): void {
    const { byRound } = this;
    if (round > this.round) {
      for (let stale = Math.max(this.round + 1, round - byRound.length); stale <= round; stale++) {
        byRound[stale % byRound.length] = 0;
      }
      this.round = round;
      this.value = 0;
      for (let index = 0; index < byRound.length; index++) this.value = Math.max(this.value, byRound[index]);
    }
    const place = round % byRound.length;
    if (value > byRound[place]) byRound[place] = value;
    if (value > this.value) this.value = value;
  }
}

/** What BBR has learnt of its path. Amounts are segments, and rates are segments a nanosecond. */
export class PathModel {
  /** Whether the latest ACK began a round trip. */
  roundBegan = false;
  hasFilledPipe = false;
  /** Whether `minRoundTrip` was too old at the latest ACK. */
  minRoundTripExpired = false;
  private round = 0;
  private roundEndsAtDelivered = 0;
  private readonly rates = new RecentMaximum(BANDWIDTH_ROUNDS);
  private rateToBeat = 0;
  private roundsWithoutGrowth = 0;
  private readonly bunches = new RecentMaximum(BUNCHING.rounds);
  private bunchBeganAt: Time;
  private bunchDelivered = 0;

  constructor(
    public minRoundTrip: Time,
    public minRoundTripAt: Time,
  ) {
    this.bunchBeganAt = minRoundTripAt;
  }

  get maxBandwidth(): number {
    return this.rates.value;
  }

  /** The window that keeps the path busy between bunches of ACKs. */
  get bunchAllowance(): number {
    return this.hasFilledPipe ? Math.min(this.bunches.value, this.maxBandwidth * BUNCHING.longest) : 0;
  }

  /** `limited` says that the sender held back, so that a low rate shows nothing. */
  update(ack: Acknowledgement, now: Time, limited: boolean, window: number): void {
    const { deliveryRate, roundTrip } = ack;
    this.roundBegan = deliveryRate > 0 && ack.priorDelivered >= this.roundEndsAtDelivered;
    if (this.roundBegan) {
      this.round++;
      this.restartRound(ack);
    }
    if (deliveryRate > 0 && (!limited || deliveryRate >= this.maxBandwidth)) this.rates.add(this.round, deliveryRate);
    if (this.roundBegan && !limited && !this.hasFilledPipe) this.watchGrowth();
    this.measureBunch(ack.delivered, now, window);

    this.minRoundTripExpired = now > this.minRoundTripAt + MIN_ROUND_TRIP_LIFE;
    // Only a lower sample renews it, as in Linux. With the draft's "or equal", an exact clock would never probe.
    if (roundTrip < this.minRoundTrip || this.minRoundTripExpired) {
      this.minRoundTrip = roundTrip;
      this.minRoundTripAt = now;
    }
  }

  /** The next round begins when a segment that is sent from now on is delivered. */
  restartRound({ totalDelivered }: Acknowledgement): void {
    this.roundEndsAtDelivered = totalDelivered;
  }

  /** After a timeout, a rate that does not grow says nothing of the pipe. */
  forgetGrowth(): void {
    this.rateToBeat = 0;
  }

  private watchGrowth(): void {
    if (this.maxBandwidth >= FULL_PIPE.growth * this.rateToBeat) {
      this.rateToBeat = this.maxBandwidth;
      this.roundsWithoutGrowth = 0;
    } else this.hasFilledPipe = ++this.roundsWithoutGrowth >= FULL_PIPE.rounds;
  }

  /** A bunch lasts for as long as more has been delivered than the bandwidth explains. */
  private measureBunch(delivered: number, now: Time, window: number): void {
    let explained = Math.floor(this.maxBandwidth * (now - this.bunchBeganAt));
    if (this.bunchDelivered <= explained) {
      this.bunchBeganAt = now;
      this.bunchDelivered = explained = 0;
    }
    this.bunchDelivered += delivered;
    this.bunches.add(this.round, Math.min(this.bunchDelivered - explained, window));
  }
}
