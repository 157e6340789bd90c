import type { Problem } from '../../core/errors.ts';
import type { RunHandle, RunSettings } from '../../runtime/run-handle.ts';
import type { Scenario } from '../../scenario/scenario.ts';

export type Warn = (warnings: readonly Problem[]) => void;

export interface Ending {
  readonly failure?: string;
  /** Set if another conductor will take the run up. */
  readonly handOver?: boolean;
}

/** Where one run takes place. It is open from before the video is encoded until the results are saved. */
export interface Backend {
  start(scenario: Scenario, settings: RunSettings): Promise<RunHandle>;
  close?(ending: Ending): Promise<void>;
}
