import type { LossGuess } from '../../core/host.ts';
import { addLosses, countLosses, type LossCause, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import type { Network } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import { type LossGuesses, RECEIVER_COLUMNS, ReceiverColumn, type ReceptionRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, SECOND, type Time } from '../../core/time.ts';
import { LOSS_BIN, LossWindows } from './loss-windows.ts';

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
  private lossBinPackets = 0;
  private lastPacketAt: Time;
  private longestGap: Time = 0;

  /** The pending sums are from one bin of the series, and from one side of `measureFrom`. They end here. */
  private pendingEnd: Time = LONG_AGO;
  private readonly measureFrom: Time;
  private lossBinEnd: Time;
  private packets = 0;
  private bytes = 0;
  /** In two parts, so that the sum stays exact however the run is cut into bins. */
  private delaySeconds = 0;
  private delay: Time = 0;
  private readonly lostTo = { ...NO_LOSSES };
  private guesses: LossGuesses | null = null;
  private readonly lossWindows: LossWindows;
  private readonly series: Series;

  /** Word of a loss comes at most `lateness` after it. */
  constructor(
    network: Network,
    private readonly start: Time,
    private readonly stop: Time,
    lateness: Time,
  ) {
    this.measureFrom = Math.max(start, network.warmup);
    this.lossBinEnd = this.lastPacketAt = this.measureFrom;
    this.lossWindows = new LossWindows(lateness);
    this.series = new Series(network, RECEIVER_COLUMNS);
  }

  receive(now: Time, packet: WirePacket): void {
    if (now >= this.advanceAt) this.advance(now);
    this.pendingPackets++;
    this.lossBinPackets++;
    this.pendingBytes += packet.size;
    this.pendingDelay += now - packet.sentAt;
    const gap = now - this.lastPacketAt;
    if (gap > this.longestGap) this.longestGap = gap;
    if (gap > 0) this.lastPacketAt = now;
  }

  lose(droppedAt: Time, cause: LossCause): void {
    if (droppedAt < this.start || droppedAt >= this.stop) return;
    if (droppedAt >= this.advanceAt) this.advance(droppedAt);
    this.series.add(droppedAt, ReceiverColumn.lost, 1);
    if (droppedAt < this.measureFrom) return;
    this.lostTo[cause]++;
    this.lossWindows.lose(Math.floor((droppedAt - this.measureFrom) / LOSS_BIN));
  }

  /** What the protocol took a gap of `lost` packets for, beside its true causes. */
  judgeGuess(now: Time, guess: LossGuess, lost: number, causes: LossTally): void {
    // A gap from leaving and joining again at once has no cause in the network.
    if (now < this.measureFrom || countLosses(causes) > lost) return;
    const { congestion = NO_LOSSES, wireless = NO_LOSSES } = this.guesses ?? {};
    this.guesses =
      guess === 'congestion'
        ? { congestion: addLosses(congestion, causes), wireless }
        : { congestion, wireless: addLosses(wireless, causes) };
  }

  record(time: Time): ReceptionRecord {
    const end = Math.min(time, this.stop);
    this.advance(end);
    this.flush();
    return {
      packets: this.packets,
      lost: countLosses(this.lostTo),
      bytes: this.bytes,
      delay: this.delay + this.delaySeconds * SECOND,
      lostTo: { ...this.lostTo },
      guesses: this.guesses,
      longestGap: Math.max(this.longestGap, end - this.lastPacketAt),
      worstLoss: this.lossWindows.rates(this.lossBinPackets),
      series: this.series.copy(),
    };
  }

  private advance(now: Time): void {
    if (now >= this.pendingEnd) {
      this.flush();
      this.pendingEnd = Math.min(this.series.binEnd(now), now < this.measureFrom ? this.measureFrom : Infinity);
    }
    for (; this.lossBinEnd <= now; this.lossBinEnd += LOSS_BIN) {
      if (this.lossBinEnd > this.measureFrom) this.lossWindows.endBin(this.lossBinPackets);
      this.lossBinPackets = 0;
    }
    this.advanceAt = Math.min(this.pendingEnd, this.lossBinEnd);
  }

  private flush(): void {
    const { series } = this;
    const time = this.pendingEnd - 1;
    series.add(time, ReceiverColumn.packets, this.pendingPackets);
    series.add(time, ReceiverColumn.bytes, this.pendingBytes);
    series.add(time, ReceiverColumn.delay, this.pendingDelay);
    if (time >= this.measureFrom) {
      this.packets += this.pendingPackets;
      this.bytes += this.pendingBytes;
      this.delay += this.pendingDelay;
      const seconds = Math.floor(this.delay / SECOND);
      this.delaySeconds += seconds;
      this.delay -= seconds * SECOND;
    }
    this.pendingPackets = this.pendingBytes = this.pendingDelay = 0;
  }
}
