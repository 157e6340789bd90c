import type { Restart } from '../../runtime/run-handle.ts';

/** What the live server tells its pages of the run's pace. */
export interface LiveStatus {
  readonly state: 'running' | 'paused' | 'finished' | 'failed';
  /** Virtual seconds for each second of the wall clock, or `max`. */
  readonly speed: number | 'max';
  /** Why the run last started over, if it has. */
  readonly restart?: Restart;
  /** The path of report.html, once the run has ended. */
  readonly report?: string;
  /** Only with real programs, which can be neither paused nor hurried. */
  readonly heldToClock?: true;
}

/** What a page may ask of the run. None of it changes the result. */
export type LiveControl =
  | { readonly action: 'pause' | 'resume' }
  | { readonly action: 'speed'; readonly speed: LiveStatus['speed'] }
  | { readonly action: 'watch'; readonly host: string };
