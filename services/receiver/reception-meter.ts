import type { LossGuess } from '../../core/host.ts';
import { addLosses, countLosses, type LossCause, type LossTally, NO_LOSSES } from '../../core/loss-tally.ts';
import type { Network } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { Presence } from '../../core/presence.ts';
import { type LossGuesses, RECEIVER_COLUMNS, ReceiverColumn, type ReceptionRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, SECOND, type Time } from '../../core/time.ts';
import { LOSS_BIN, LossWindows } from './loss-windows.ts';

/** A meter's row has the sums of one stretch of time. That lies in one bin of the series, and on one side of the warm-up. */
export const enum MeterCell {
  stretchEnd,
  /** The start of the stretch's first loss bin. */
  origin,
  bytes,
  delay,
  lastPacketAt,
  longestGap,
  /** The rest of the row has the packets of each loss bin. */
  packets,
  width = 24,
}
const LOSS_BINS = MeterCell.width - MeterCell.packets;

/** Counts a packet in a meter's row, without touching the meter. False if the row's stretch has ended. */
export function countInRow(cells: Float64Array, row: number, now: Time, packet: WirePacket): boolean {
  if (now >= cells[row + MeterCell.stretchEnd]) return false;
  cells[row + MeterCell.packets + (((now - cells[row + MeterCell.origin]) / LOSS_BIN) | 0)]++;
  cells[row + MeterCell.bytes] += packet.size;
  cells[row + MeterCell.delay] += now - packet.sentAt;
  const gap = now - cells[row + MeterCell.lastPacketAt];
  if (gap > cells[row + MeterCell.longestGap]) cells[row + MeterCell.longestGap] = gap;
  if (gap > 0) cells[row + MeterCell.lastPacketAt] = now;
  return true;
}

interface Span {
  readonly start: Time;
  readonly stop: Time;
  /** Word of a loss comes at most this long after it. */
  readonly lateness: Time;
  /** Only if it comes and goes. */
  readonly presence: Presence | undefined;
}

/** Counts what a receiver gets and loses. Packets add to its row, whose sums move on when their stretch ends. */
export class ReceptionMeter {
  /** When its latest visit began. */
  joinedAt: Time = 0;
  private isAway: boolean;
  /** From joining to the first packet of the latest visit, and of each that has ended. */
  private wait: Time | null = null;
  private earlierWaits: (Time | null)[] | undefined = undefined;
  private firstLossBin = 0;
  private readonly measureFrom: Time;
  private packets = 0;
  private bytes = 0;
  /** In two parts, so that the sum stays exact however the run is cut into bins. */
  private delaySeconds = 0;
  private delay: Time = 0;
  private readonly lostTo = { ...NO_LOSSES };
  private guesses: LossGuesses | null = null;
  private readonly lossWindows: LossWindows;
  private readonly series: Series;

  constructor(
    network: Network,
    private readonly span: Span,
    private readonly cells: Float64Array,
    private readonly row: number,
  ) {
    this.measureFrom = cells[row + MeterCell.lastPacketAt] = Math.max(span.start, network.warmup);
    cells[row + MeterCell.stretchEnd] = LONG_AGO;
    this.isAway = span.presence !== undefined;
    this.lossWindows = new LossWindows(Math.max(span.lateness, LOSS_BINS * LOSS_BIN));
    this.series = new Series(network, RECEIVER_COLUMNS);
  }

  arrive(now: Time): void {
    this.joinedAt = now;
    this.isAway = false;
    this.cells[this.row + MeterCell.lastPacketAt] = Math.max(now, this.measureFrom);
  }

  depart(now: Time): void {
    const { cells, row } = this;
    this.flush();
    cells[row + MeterCell.stretchEnd] = LONG_AGO;
    cells[row + MeterCell.longestGap] = this.longestGapUntil(now);
    (this.earlierWaits ??= []).push(this.wait);
    this.wait = null;
    this.isAway = true;
  }

  /** For a packet that `countInRow` would not take. */
  receive(now: Time, packet: WirePacket): void {
    const { cells, row, measureFrom } = this;
    this.flush();
    this.wait ??= now - this.joinedAt;
    this.firstLossBin = this.lossBinAt(now);
    const origin = (cells[row + MeterCell.origin] = now - this.measuredUntil(now) + this.firstLossBin * LOSS_BIN);
    const binEnd = Math.min(this.series.binEnd(now), now < measureFrom ? measureFrom : Infinity);
    cells[row + MeterCell.stretchEnd] = Math.min(binEnd, origin + LOSS_BINS * LOSS_BIN);
    countInRow(cells, row, now, packet);
  }

  lose(droppedAt: Time, cause: LossCause): void {
    if (droppedAt < this.span.start || droppedAt >= this.span.stop || this.span.presence?.has(droppedAt) === false)
      return;
    this.series.add(droppedAt, ReceiverColumn.lost, 1);
    if (droppedAt < this.measureFrom) return;
    if (droppedAt >= this.cells[this.row + MeterCell.stretchEnd]) this.flush();
    this.lostTo[cause]++;
    this.lossWindows.add(this.lossBinAt(droppedAt), 0, 1);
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
    const end = Math.min(time, this.span.stop);
    this.flush();
    return {
      packets: this.packets,
      lost: countLosses(this.lostTo),
      bytes: this.bytes,
      delay: this.delay + this.delaySeconds * SECOND,
      lostTo: { ...this.lostTo },
      guesses: this.guesses,
      longestGap: this.longestGapUntil(end),
      joinWaits: this.earlierWaits?.concat(this.wait) ?? [this.wait],
      worstLoss: this.lossWindows.rates(Math.max(0, this.lossBinAt(end))),
      series: this.series.asOf(time),
    };
  }

  private longestGapUntil(time: Time): Time {
    const { cells, row } = this;
    return Math.max(cells[row + MeterCell.longestGap], this.isAway ? 0 : time - cells[row + MeterCell.lastPacketAt]);
  }

  /** The windows of the worst loss slide over the time present, or a visit's last packet could have one to itself. */
  private measuredUntil(time: Time): Time {
    const { presence } = this.span;
    return presence ? presence.timeUntil(time) - presence.timeUntil(this.measureFrom) : time - this.measureFrom;
  }

  private lossBinAt(time: Time): number {
    return Math.floor(this.measuredUntil(time) / LOSS_BIN);
  }

  private flush(): void {
    const { cells, row, series } = this;
    const bytes = cells[row + MeterCell.bytes];
    if (bytes === 0) return;
    const time = cells[row + MeterCell.stretchEnd] - 1;
    const measured = time >= this.measureFrom;

    let packets = 0;
    for (let bin = 0; bin < LOSS_BINS; bin++) {
      const count = cells[row + MeterCell.packets + bin] | 0;
      if (count > 0 && measured) this.lossWindows.add(this.firstLossBin + bin, count, 0);
      packets += count;
      cells[row + MeterCell.packets + bin] = 0;
    }
    series.add(time, ReceiverColumn.packets, packets);
    series.add(time, ReceiverColumn.bytes, bytes);
    series.add(time, ReceiverColumn.delay, cells[row + MeterCell.delay]);
    if (measured) {
      this.packets += packets;
      this.bytes += bytes;
      this.delay += cells[row + MeterCell.delay];
      const seconds = Math.floor(this.delay / SECOND);
      this.delaySeconds += seconds;
      this.delay -= seconds * SECOND;
    }
    cells[row + MeterCell.bytes] = cells[row + MeterCell.delay] = 0;
  }
}
