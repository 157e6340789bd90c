import type { Problem } from '../core/errors.ts';
import type { Network } from '../core/network.ts';
import type { AnyProtocol } from '../core/protocol.ts';

/** All that another process needs to build the same network. It is plain data. */
export interface ScenarioBundle {
  /** The scenario with every default filled in. It is itself a scenario, and is saved as scenario.json. */
  readonly resolved: { readonly [key: string]: unknown };
  /** The files that it names, by the relative paths that `resolved` uses. */
  readonly files: Readonly<Record<string, Uint8Array>>;
}

export interface Scenario {
  readonly network: Network;
  readonly bundle: ScenarioBundle;
  readonly warnings: readonly Problem[];
}

export interface LoadOptions {
  readonly seed?: number;
  /** Changes as `--set` takes them: `links.1.bandwidth=2Mbps`. */
  readonly set?: readonly string[];
  /** Protocols beside the built-in ones. */
  readonly protocols?: readonly AnyProtocol[];
  /** The hosts and groups that are to run real programs. With it, even if empty, a scenario needs no sessions. */
  readonly programs?: readonly string[];
  /** Where the files named by a scenario given as data are. The default is the working directory. */
  readonly folder?: string;
}
