import type { Observation } from '../../core/actor.ts';
import type { Results } from '../../results/results.ts';
import type { Restart, RunHandle, RunSettings } from '../../runtime/run-handle.ts';
import type { Scenario } from '../../scenario/scenario.ts';

/** A run that is about to start. */
export interface RunSite {
  readonly scenario: Scenario;
  /** Where to write files that belong to the results. It exists. */
  readonly folder: string;
}

/** What a feature, such as the live view or a capture, adds to one run. */
export interface Attachment extends Omit<RunSettings, 'onObservation' | 'onRestart'> {
  /** Before the first event. */
  begin?(run: RunHandle): void;
  observe?(observation: Observation): void;
  /** The run has gone back to time 0, and all that was observed will come again. */
  startOver?(restart: Restart): void;
  /** After the last event. Gives false if a file of its own is cut short. */
  closeFiles?(): boolean;
  /** Before `end`, if the run is not over, since another conductor will take it up. */
  handOver?(): void;
  /** After the results are in `folder`. */
  end?(results: Results, folder: string): Promise<void> | void;
  /** Always last, also after a failure. */
  close?(): Promise<void> | void;
}

/** Gives undefined if this run does not use the feature. */
export type Attach = (site: RunSite) => Promise<Attachment | undefined>;

/** The first attachment that names a speed sets it. */
export function settingsFor(attachments: readonly Attachment[]): RunSettings {
  return {
    speed: attachments.find(({ speed }) => speed !== undefined)?.speed,
    paused: attachments.some(({ paused }) => paused),
    inspect: attachments.flatMap(({ inspect = [] }) => inspect),
    capture: attachments.flatMap(({ capture = [] }) => capture),
    onObservation: (observation) => attachments.forEach((attachment) => attachment.observe?.(observation)),
  };
}
