import type { Command } from 'commander';
import type { Attachment, RunSite } from '../experiments/run/attachment.ts';

/** The flags of `layercast run`, by commander's camel-case names. */
export type RunFlags = Readonly<Record<string, unknown>>;

/** An option of `layercast run`, such as the live view or a capture. Load heavy code only inside `attach`. */
export interface RunFeature {
  addFlags(command: Command): void;
  /** Undefined if this run does not use the feature. Bad flags are an InputError. */
  attach(site: RunSite & { readonly flags: RunFlags }): Promise<Attachment | undefined>;
}
