import type { CellSpec, Network } from '../../core/network.ts';
import { AIRTIME_USES, type AirtimeUse, CELL_COLUMNS, type CellRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { overlap, type Time } from '../../core/time.ts';
import type { Frame } from './frame.ts';
import type { Radio } from './radio.ts';

const COLUMN = Object.fromEntries(AIRTIME_USES.map((use, index) => [use, index])) as Record<AirtimeUse, number>;
const COLLISIONS_COLUMN = AIRTIME_USES.length;

/** Counts what a cell's time goes on. */
export class CellMeter {
  private readonly airtime = new Float64Array(AIRTIME_USES.length);
  private readonly linkAirtime: Float64Array;
  private readonly unicastAirtime: Float64Array;
  private readonly sessionAirtime: Float64Array;
  private frames = 0;
  private collisions = 0;
  private collidedFrames = 0;
  private readonly series: Series;

  constructor(
    private readonly network: Network,
    private readonly cell: CellSpec,
  ) {
    this.linkAirtime = new Float64Array(2 * cell.links.length);
    this.unicastAirtime = this.linkAirtime.slice();
    this.sessionAirtime = new Float64Array(network.sessions.length);
    this.series = new Series(network, CELL_COLUMNS);
  }

  /** The medium was waited for from `waitStart`, and then held from `start` to `end`. Those that collide share it. */
  add(senders: readonly Radio[], waitStart: Time, start: Time, end: Time): void {
    const collided = senders.length > 1;
    const time = this.spend(COLUMN.backoff, waitStart, start) + this.spend(this.columnOf(senders), start, end);
    const [firstLink] = this.cell.links;
    const share = time / senders.length;
    for (const { frame, isBroadcasting } of senders) {
      const { wires, packet } = frame as Frame;
      this.sessionAirtime[this.network.flows[packet.flow].session] += share;
      for (const { id } of wires) {
        this.linkAirtime[id - firstLink] += share;
        if (!isBroadcasting) this.unicastAirtime[id - firstLink] += share;
      }
    }
    if (collided) this.series.add(start, COLLISIONS_COLUMN, 1);
    if (start < this.network.warmup) return;
    this.frames += senders.length;
    if (!collided) return;
    this.collisions++;
    this.collidedFrames += senders.length;
  }

  record(time: Time): CellRecord {
    const { frames, collisions, collidedFrames } = this;
    const [airtime, linkAirtime] = [[...this.airtime], this.linkAirtime.slice()];
    return {
      cell: this.cell.id,
      airtime,
      linkAirtime,
      unicastAirtime: this.unicastAirtime.slice(),
      sessionAirtime: this.sessionAirtime.slice(),
      frames,
      collisions,
      collidedFrames,
      series: this.series.asOf(time),
    };
  }

  private columnOf(senders: readonly Radio[]): number {
    if (senders.length > 1) return COLUMN.collisions;
    if (senders[0].order !== this.cell.accessPoint) return COLUMN.up;
    return senders[0].isBroadcasting ? COLUMN.broadcast : COLUMN.down;
  }

  /** Gives the part that is measured. */
  private spend(column: number, from: Time, to: Time): Time {
    const { warmup, duration } = this.network;
    const measured = overlap(from, to, warmup, duration);
    this.airtime[column] += measured;
    this.series.addSpan(from, Math.min(to, duration), column, 1);
    return measured;
  }
}
