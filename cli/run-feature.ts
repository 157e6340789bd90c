import type { Command } from 'commander';
import type { Observation } from '../core/actor.ts';
import type { Results } from '../results/results.ts';
import type { RunHandle, RunSettings } from '../runtime/run-handle.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** The flags of `layercast run`, by commander's camel-case names. */
export type RunFlags = Readonly<Record<string, unknown>>;

interface RunSetting {
  readonly flags: RunFlags;
  readonly scenario: Scenario;
  /** The results folder. It exists and can be written. */
  readonly folder: string;
}

/** What a feature adds to one run. */
export interface Attachment extends Omit<RunSettings, 'onObservation'> {
  /** Before the first event. */
  begin?(run: RunHandle): void;
  observe?(observation: Observation): void;
  /** After the results are written. */
  end?(results: Results): Promise<void> | void;
  /** Always last, also after a failure. */
  close?(): Promise<void> | void;
}

/** An option of `layercast run`, such as the live view or a capture. Load heavy code only inside `attach`. */
export interface RunFeature {
  addFlags(command: Command): void;
  /** Undefined if this run does not use the feature. Bad flags are an InputError. */
  attach(setting: RunSetting): Promise<Attachment | undefined>;
}
