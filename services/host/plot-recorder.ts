import type { AnyProtocol } from '../../core/protocol.ts';
import type { PlotLine } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';

const MOST_POINTS = 2000;

/** Keeps a protocol's own plots. Of points that are too close to draw apart, the last stays. */
export class PlotRecorder {
  private lines: Map<string, { plot: string; line: string; times: Time[]; values: number[] }> | undefined = undefined;
  private readonly slotWidth: Time;

  constructor(
    duration: Time,
    private readonly protocol: AnyProtocol,
  ) {
    this.slotWidth = duration / MOST_POINTS;
  }

  check(plot: string): void {
    if (this.protocol.plots?.[plot] === undefined) {
      throw new RangeError(
        `"${plot}" is not among the plots of ${this.protocol.name}; add it to the protocol's "plots"`,
      );
    }
  }

  add(time: Time, plot: string, line: string, value: number): void {
    if (!Number.isFinite(value)) return;
    this.lines ??= new Map();
    const key = `${plot}\n${line}`;
    let points = this.lines.get(key);
    if (points === undefined) this.lines.set(key, (points = { plot, line, times: [], values: [] }));
    const { times, values } = points;
    const last = times.length - 1;
    const sameSlot = last >= 0 && Math.floor(times[last] / this.slotWidth) === Math.floor(time / this.slotWidth);
    const index = sameSlot ? last : last + 1;
    times[index] = time;
    values[index] = value;
  }

  copy(): PlotLine[] {
    return Array.from(this.lines?.values() ?? [], (line) => ({
      ...line,
      times: [...line.times],
      values: [...line.values],
    }));
  }
}
