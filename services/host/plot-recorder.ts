import type { AnyProtocol } from '../../core/protocol.ts';
import type { PlotLine } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';

const MOST_POINTS = 2000;

interface Line extends PlotLine {
  readonly times: Time[];
  readonly values: number[];
}

/**
 * Keeps a protocol's own plots. Of points that are too close to draw apart, the last stays. Two values of a `line` at
 * one moment are a jump, and both stay, or the line would slope up to the second from long before.
 */
export class PlotRecorder {
  /** In the order of their first points. */
  private readonly lines: Line[] = [];
  private byName: Map<string, Map<string, Line>> | undefined = undefined;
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
    const { times, values } = this.byName?.get(plot)?.get(line) ?? this.addLine(plot, line);
    const last = times.length - 1;
    const sameSlot = last >= 0 && Math.floor(times[last] / this.slotWidth) === Math.floor(time / this.slotWidth);
    let index = sameSlot ? last : last + 1;
    if (sameSlot && this.protocol.plots?.[plot].style === 'line') {
      const endsInJump = last > 0 && times[last - 1] === times[last];
      if (time === times[last] && !endsInJump && value !== values[last]) index++;
      else if (time !== times[last] && endsInJump) times.length = values.length = index--;
    }
    times[index] = time;
    values[index] = value;
  }

  copy(): PlotLine[] {
    return this.lines.map((line) => ({ ...line, times: line.times.slice(), values: line.values.slice() }));
  }

  private addLine(plot: string, line: string): Line {
    const added: Line = { plot, line, times: [], values: [] };
    this.byName ??= new Map();
    this.byName.set(plot, (this.byName.get(plot) ?? new Map()).set(line, added));
    this.lines.push(added);
    return added;
  }
}
