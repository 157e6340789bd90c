import type { LossGuess } from '../../core/host.ts';
import { addLosses, countLosses, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import type { Network } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import { type LossGuesses, RECEIVER_COLUMNS, ReceiverColumn, type ReceptionRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import { WorstLoss } from './worst-loss.ts';

/** A tenth of the shortest loss window. */
const LOSS_BIN: Time = 100 * MILLISECOND;

/**
 * Counts what a receiver gets. A packet only adds to four sums, which move on to the totals and the series when
 * a bin of the series ends. A large run waits mostly for memory, so a packet touches as little of it as it can.
 */
export class ReceptionMeter {
  /** The earlier of `pendingEnd` and `lossBinEnd`. */
  private advanceAt: Time = LONG_AGO;
  private pendingPackets = 0;
  private pendingBytes = 0;
  private pendingDelay: Time = 0;
  private pendingLost = 0;
  private lossBinPackets = 0;
  private lossBinLost = 0;

  /** The pending sums are from one bin of the series, and from one side of `measureFrom`. They end here. */
  private pendingEnd: Time = LONG_AGO;
  private readonly measureFrom: Time;
  private lossBinEnd: Time;
  private packets = 0;
  private bytes = 0;
  /** In two parts, so that the sum stays exact however the run is cut into bins. */
  private delaySeconds = 0;
  private delay: Time = 0;
  private lost = 0;
  private lostTo = NO_LOSSES;
  private guesses: LossGuesses | null = null;
  private readonly worstLoss = new WorstLoss(new WorstLoss(new WorstLoss()));
  private readonly series: Series;

  constructor(
    network: Network,
    start: Time,
    private readonly stop: Time,
  ) {
    this.measureFrom = Math.max(start, network.warmup);
    this.lossBinEnd = this.measureFrom;
    this.series = new Series(network, RECEIVER_COLUMNS);
  }

  receive(now: Time, packet: WirePacket): void {
    if (now >= this.advanceAt) this.advance(now);
    this.pendingPackets++;
    this.lossBinPackets++;
    this.pendingBytes += packet.size;
    this.pendingDelay += now - packet.sentAt;
  }

  /** A loss counts at the time when the gap shows. */
  lose(now: Time, lost: number, causes: LossTally, guess: LossGuess | undefined): void {
    if (now >= this.advanceAt) this.advance(now);
    this.pendingLost += lost;
    this.lossBinLost += lost;
    // A gap from leaving and joining again at once has no cause in the network.
    if (now < this.measureFrom || countLosses(causes) > lost) return;
    this.lostTo = addLosses(this.lostTo, causes);
    if (guess === undefined) return;
    const { congestion = NO_LOSSES, wireless = NO_LOSSES } = this.guesses ?? {};
    this.guesses =
      guess === 'congestion'
        ? { congestion: addLosses(congestion, causes), wireless }
        : { congestion, wireless: addLosses(wireless, causes) };
  }

  record(time: Time): ReceptionRecord {
    this.advance(Math.min(time, this.stop));
    this.flush();
    const { packets, lost } = this;
    return {
      packets,
      lost,
      bytes: this.bytes,
      delay: this.delay + this.delaySeconds * SECOND,
      lostTo: this.lostTo,
      guesses: this.guesses,
      worstLoss: this.worstLoss.rates(lost === 0 ? 0 : lost / (packets + lost)),
      series: this.series.copy(),
    };
  }

  private advance(now: Time): void {
    if (now >= this.pendingEnd) {
      this.flush();
      this.pendingEnd = Math.min(this.series.binEnd(now), now < this.measureFrom ? this.measureFrom : Infinity);
    }
    for (; this.lossBinEnd <= now; this.lossBinEnd += LOSS_BIN) {
      if (this.lossBinEnd > this.measureFrom) this.worstLoss.addBin(this.lossBinPackets, this.lossBinLost);
      this.lossBinPackets = this.lossBinLost = 0;
    }
    this.advanceAt = Math.min(this.pendingEnd, this.lossBinEnd);
  }

  private flush(): void {
    const { series } = this;
    const time = this.pendingEnd - 1;
    series.add(time, ReceiverColumn.packets, this.pendingPackets);
    series.add(time, ReceiverColumn.bytes, this.pendingBytes);
    series.add(time, ReceiverColumn.delay, this.pendingDelay);
    series.add(time, ReceiverColumn.lost, this.pendingLost);
    if (time >= this.measureFrom) {
      this.packets += this.pendingPackets;
      this.bytes += this.pendingBytes;
      this.delay += this.pendingDelay;
      const seconds = Math.floor(this.delay / SECOND);
      this.delaySeconds += seconds;
      this.delay -= seconds * SECOND;
      this.lost += this.pendingLost;
    }
    this.pendingPackets = this.pendingBytes = this.pendingDelay = this.pendingLost = 0;
  }
}
