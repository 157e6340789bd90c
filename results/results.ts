import type { Network } from '../core/network.ts';
import type { Records } from '../core/records.ts';
import type { Summary } from './summary.ts';
import type { VideoResult } from './video-result.ts';

/** Everything known about a run, or about the part of it so far. */
export interface Results {
  readonly network: Network;
  readonly records: Records;
  readonly summary: Summary;
  /** Once the pictures have been rebuilt. */
  readonly video?: readonly VideoResult[];
}
