/** Segments that lie side by side, from `from` up to, but without, `to`. */
export interface Run {
  from: number;
  fromShortfall: number;
  to: number;
  toShortfall: number;
}

/** As many as fit beside timestamps (RFC 2018, section 3). */
export const MOST_BLOCKS = 3;

/** What a receiver holds beyond a gap. Most segments lengthen the last run, and need no search. */
export class HeldSegments {
  /** The runs that changed last, the latest first (RFC 2018, section 4). */
  readonly recent: Run[] = [];
  /** In order. */
  private readonly runs: Run[] = [];

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  /** False for a segment that it holds already. */
  add(segment: number, fromShortfall: number, toShortfall: number): boolean {
    const { runs } = this;
    const place = this.placeAfter(segment);
    let run = place > 0 ? runs[place - 1] : undefined;
    if (run !== undefined && segment < run.to) return false;
    const after = place < runs.length && runs[place].from === segment + 1 ? runs[place] : undefined;
    if (run !== undefined && run.to === segment) {
      run.to = after?.to ?? segment + 1;
      run.toShortfall = after?.toShortfall ?? toShortfall;
      if (after !== undefined) this.forget(runs.splice(place, 1)[0]);
    } else if (after !== undefined) {
      run = after;
      run.from = segment;
      run.fromShortfall = fromShortfall;
    } else {
      run = { from: segment, fromShortfall, to: segment + 1, toShortfall };
      if (place === runs.length) runs.push(run);
      else runs.splice(place, 0, run);
    }
    this.putFirst(run);
    return true;
  }

  /** Gives up the run that starts at a segment, if there is one. None starts before it. */
  takeFrom(segment: number): Run | undefined {
    const run = this.runs[0].from === segment ? this.runs.shift() : undefined;
    if (run !== undefined) this.forget(run);
    return run;
  }

  /** Of the first run that starts after a segment. */
  private placeAfter(segment: number): number {
    const { runs } = this;
    let high = runs.length;
    if (high === 0 || runs[high - 1].from <= segment) return high;
    for (let low = 0; low < high;) {
      const middle = (low + high) >> 1;
      if (runs[middle].from <= segment) low = middle + 1;
      else high = middle;
    }
    return high;
  }

  private putFirst(run: Run): void {
    const { recent } = this;
    let place = 0;
    while (place < recent.length && recent[place] !== run) place++;
    if (place === MOST_BLOCKS) place--;
    for (; place > 0; place--) recent[place] = recent[place - 1];
    recent[0] = run;
  }

  private forget(run: Run): void {
    const { recent } = this;
    const place = recent.indexOf(run);
    if (place < 0) return;
    for (let later = place + 1; later < recent.length; later++) recent[later - 1] = recent[later];
    recent.pop();
  }
}
