export interface Axis {
  readonly label: string;
  /** `bps`, `s` and `fraction` are scaled for reading; anything else is shown as it is. */
  readonly unit?: string;
  readonly log?: boolean;
}

export interface Point {
  /** Text makes the axis one of categories. */
  readonly x: number | string;
  /** NaN leaves a gap. */
  readonly y: number;
  /** The ends of an error bar. */
  readonly low?: number;
  readonly high?: number;
  /** Only for a mean that leaves some out: those that it covers. Its mark is hollow. */
  readonly covers?: string;
}

export interface Line {
  readonly label: string;
  /** The default, `marks`, is a line with a mark at each point. `dashed` suits a model or a paper's values. */
  readonly style?: 'marks' | 'line' | 'steps' | 'points' | 'dashed';
  readonly points: readonly Point[];
}

export interface Figure {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
}
