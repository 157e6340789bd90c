/** Segments that lie side by side, from `from` up to, but without, `to`. */
export interface Run {
  from: number;
  fromShortfall: number;
  to: number;
  toShortfall: number;
}

/** As many as fit beside timestamps (RFC 2018, section 3). */
export const MOST_BLOCKS = 3;

/** What a receiver holds beyond a gap. Nothing here takes longer for holding more. */
export class HeldSegments {
  /** The runs that changed last, the latest first (RFC 2018, section 4). */
  readonly recent: Run[] = [];
  private readonly segments = new Set<number>();
  private readonly byStart = new Map<number, Run>();
  private readonly byEnd = new Map<number, Run>();

  get isEmpty(): boolean {
    return this.segments.size === 0;
  }

  has(segment: number): boolean {
    return this.segments.has(segment);
  }

  add(segment: number, fromShortfall: number, toShortfall: number): void {
    this.segments.add(segment);
    const before = this.remove(this.byEnd.get(segment));
    const after = this.remove(this.byStart.get(segment + 1));
    const run = before ?? { from: segment, fromShortfall, to: 0, toShortfall: 0 };
    run.to = after?.to ?? segment + 1;
    run.toShortfall = after?.toShortfall ?? toShortfall;
    this.byStart.set(run.from, run);
    this.byEnd.set(run.to, run);
    if (this.recent.unshift(run) > MOST_BLOCKS) this.recent.pop();
  }

  /** Gives up the run that starts at a segment, if there is one. */
  takeFrom(segment: number): Run | undefined {
    const run = this.remove(this.byStart.get(segment));
    if (run !== undefined) for (let held = run.from; held < run.to; held++) this.segments.delete(held);
    return run;
  }

  private remove(run: Run | undefined): Run | undefined {
    if (run === undefined) return undefined;
    this.byStart.delete(run.from);
    this.byEnd.delete(run.to);
    const place = this.recent.indexOf(run);
    if (place >= 0) this.recent.splice(place, 1);
    return run;
  }
}
