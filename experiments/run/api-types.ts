import type { Problem } from '../../core/errors.ts';
import type { AnyProtocol } from '../../core/protocol.ts';
import type { Summary } from '../../results/summary.ts';
import type { HostSeries } from './run-series.ts';

export interface NatsOptions {
  /** An existing server. Without it, the run starts `nats-server` on a free loopback port. */
  readonly url?: string;
  readonly token?: string;
  /** Worker processes for each role. The default is one. */
  readonly shards?: { readonly [Role in 'sender' | 'receiver' | 'router' | 'linkshaper']?: number };
  /** How often the run may start, if workers are lost. The default is 3. */
  readonly attempts?: number;
}

export interface RunOptions {
  /** In place of the scenario's. */
  readonly seed?: number;
  /** Changes, by the paths that `--set` takes: `{ 'links.1.bandwidth': '2Mbps' }`. `null` removes a key. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** Where the traces and clips of a scenario that is given as data are. The default is the working directory. */
  readonly inputFolder?: string;
  /** Protocols of your own, for a run in this process. */
  readonly protocols?: readonly AnyProtocol[];
  /** Files with protocols of your own, for a run anywhere. */
  readonly plugins?: readonly string[];
  /** Regions: threads, or with `nats` processes. Without it, a run in this process chooses for itself. */
  readonly workers?: number;
  /** Runs the workers as separate processes: one for each of the four services, unless `workers` is given. */
  readonly nats?: boolean | NatsOptions;
  /** A folder for the files that `layercast run` writes. Without it, none is written. */
  readonly out?: string;
  /** Allows replacing earlier results in `out`. */
  readonly force?: boolean;
  /** Ends the run early, with `summary.complete` false. */
  readonly signal?: AbortSignal;
}

export interface RunResults {
  readonly summary: Summary;
  readonly series: readonly HostSeries[];
  readonly warnings: readonly Problem[];
}
