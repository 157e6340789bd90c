import { readFileSync } from 'node:fs';
import { dirname, posix, relative, sep } from 'node:path';
import type { Network } from '../core/network.ts';
import { toJson } from '../results/json.ts';
import type { Plugins } from '../runtime/plugins/plugins.ts';
import type { Placement } from '../scenario/placement/placement.ts';
import { formatShards, type WorkerCounts } from '../scenario/placement/shards.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** Contents by relative path, with forward slashes. */
export type Files = ReadonlyMap<string, string | Uint8Array>;

export const SCENARIO_FILE = 'scenario.json';
/** The server serves one run, so every deployment can use the same id. */
export const RUN_ID = 'layercast';

interface Staffing {
  readonly workerCounts: WorkerCounts;
  readonly placement: Placement;
  /** How often the run may start. */
  readonly attempts: number;
}

/** One run, as Compose and Kubernetes both need to know it. */
export interface Deployment extends Staffing {
  readonly network: Network;
  /** What the containers read: the scenario, the files that it names, and the plug-ins' sources. */
  readonly inputs: Files;
  /** The inputs that are given to `--plugin`. */
  readonly plugins: readonly string[];
  readonly needsFfmpeg: boolean;
}

export function within(folder: string, files: Files): Files {
  return new Map([...files].map(([path, content]) => [posix.join(folder, path), content]));
}

export function relativePath(from: string, to: string): string {
  return relative(from, to).split(sep).join('/') || '.';
}

/** Compose and Kubernetes both expand variables in arguments, and both read `$$` as `$`. */
export function pluginArguments({ plugins }: Deployment, folder: string): string[] {
  return plugins.flatMap((path) => ['--plugin', `${folder}/${path.replaceAll('$', () => '$$')}`]);
}

/** The setting that tells the conductor which workers to wait for. */
export function countSetting({ workerCounts }: Deployment): { name: string; value: string } {
  return 'region' in workerCounts
    ? { name: 'workers', value: String(workerCounts.region) }
    : { name: 'shards', value: formatShards(workerCounts) };
}

function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0]);
  while (files.some((file) => relativePath(folder, file).startsWith('../'))) folder = dirname(folder);
  return folder;
}

export function planDeployment({ network, bundle }: Scenario, plugins: Plugins, staffing: Staffing): Deployment {
  // Plug-ins keep their places among the files that they import.
  const placeOf = (file: string): string => `plugins/${relativePath(commonFolder(plugins.sources), file)}`;
  return {
    ...staffing,
    network,
    inputs: new Map<string, string | Uint8Array>([
      [SCENARIO_FILE, toJson(bundle.resolved)],
      ...Object.entries(bundle.files),
      ...plugins.sources.map((file) => [placeOf(file), readFileSync(file)] as const),
    ]),
    plugins: plugins.files.map(placeOf),
    needsFfmpeg: network.sessions.some(({ video }) => video !== undefined),
  };
}
