import type { SenderHost } from '../../core/host.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { SECOND, type Time, toSeconds } from '../../core/time.ts';
import type { VideoSource } from '../../core/video.ts';
import { BlockEncoder } from './block-encoder.ts';
import type { Cell } from './grid.ts';
import { writeFlags } from './header.ts';
import { type Layout, layoutOf } from './layout.ts';
import type { LayeredFecParams } from './params.ts';
import type { Timetable } from './timetable.ts';

/** Sends every group of the grid by its timetable. It hears nothing from the receivers. */
export class LayeredFecSender implements Endpoint {
  private readonly layout: Layout;
  private readonly startedAt: Time;
  /** The first probing interval, counted from the start. It waits until every group has packets in hand. */
  private readonly firstProbe: Time;

  constructor(
    private readonly host: SenderHost,
    private readonly params: LayeredFecParams,
  ) {
    this.layout = layoutOf(params);
    const { grid, plan, blockSpans } = this.layout;
    this.startedAt = host.now;
    this.firstProbe = Math.min(Math.max(...blockSpans), params.probePeriod - plan.probingTime);
    const encoders = params.layers.map((_, layer) => host.video && this.startEncoder(layer, host.video));
    for (const cell of grid.cells) {
      this.startGroup(cell, encoders[cell.layer]);
      if (params.probing === 'extra-packet') this.startPadding(cell);
    }
  }

  figures(): { blockLengths: readonly (readonly number[])[]; holdBack: number } {
    return { blockLengths: this.layout.grid.blockLengths, holdBack: toSeconds(Math.max(...this.layout.blockSpans)) };
  }

  /** Takes each payload when it is made, however long its group then holds it back. */
  private startEncoder(layer: number, source: VideoSource): BlockEncoder {
    const { sourcePackets } = this.params;
    const blockTime = this.layout.grid.blockTime(layer);
    const window = Math.ceil(this.layout.blockSpans[layer] / blockTime) + 1;
    const encoder = new BlockEncoder(sourcePackets, window, () => source.take(layer + 1));
    let made = 0;
    const timer = this.host.timer(() => {
      encoder.fill(++made);
      timer.start(this.delayUntil((made * blockTime) / sourcePackets));
    });
    timer.start(0);
    return encoder;
  }

  private startGroup(cell: Cell, encoder: BlockEncoder | undefined): void {
    const { grid, plan } = this.layout;
    const group = grid.groupOf(cell);
    const { first, count } = grid.sliceOf(cell);
    const blockTime = grid.blockTime(cell.layer);
    // A block's parity exists only once the block is whole.
    const from = cell.protection === 0 ? 0 : blockTime;
    this.follow(plan.timetableOf(cell), from, blockTime / count, (packet, part) => {
      const block = Math.floor(packet / count);
      const index = first + (packet % count);
      const header = { tag: block, flags: writeFlags(part, index), payload: encoder?.symbol(block, index) };
      this.host.sendData(group, this.params.packetSize, header);
    });
  }

  private startPadding(subscription: Cell): void {
    const { grid, plan } = this.layout;
    const { packetSize } = this.params;
    const timetable = plan.paddingTimetableOf(subscription);
    if (timetable === undefined) return;
    const group = grid.paddingGroupOf(subscription);
    const spacing = (packetSize * 8 * SECOND) / grid.totalRate(subscription);
    this.follow(timetable, this.firstProbe, spacing, (_, part) =>
      this.host.sendData(group, packetSize, { flags: writeFlags(part, 0) }),
    );
  }

  /** Sends a stream that starts at `from` and has one packet in each `spacing`. */
  private follow(timetable: Timetable, from: Time, spacing: Time, send: (packet: number, part: number) => void): void {
    const { host, firstProbe, params } = this;
    let packet = 0;
    let part = 0;
    let offset = host.random.next();
    let redrawAt = firstProbe + this.layout.plan.probingTime;
    const schedule = (): void => {
      const departure = timetable.departure(from + (packet + offset) * spacing, firstProbe);
      part = departure.part;
      timer.start(this.delayUntil(departure.time));
      if (departure.time < redrawAt) return;
      // With fixed offsets the groups would collide alike in every period, and a probe that erred would always err.
      offset = host.random.next();
      redrawAt += params.probePeriod;
    };
    const timer = host.timer(() => {
      send(packet++, part);
      schedule();
    });
    schedule();
  }

  private delayUntil(sinceStart: Time): Time {
    return Math.max(0, this.startedAt + sinceStart - this.host.now);
  }
}
