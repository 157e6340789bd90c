import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { IKeyToPath } from 'kubernetes-models/v1';
import { type Files, within } from './deployment-plan.ts';
import { IMAGE_USER, SCENARIO_FOLDER } from './image-layout.ts';

/** `kubectl apply` keeps a copy of each object, as JSON, in an annotation of at most 256 KiB. */
const CONFIG_MAP_BYTES = 240 * 1024;
const FOLDER_IN_IMAGE = '/work/large-scenario';

/** How a deployment's inputs reach the pods: in a ConfigMap, or in the image if they are too large for one. */
export interface PodInputs {
  /** Where the pods find them. */
  readonly folder: string;
  /** The ConfigMap's contents by key. */
  readonly configMap: Files;
  readonly items: IKeyToPath[];
  readonly hash: string;
  readonly inImage?: { readonly files: Files; readonly instruction: string };
}

/** An upper bound on the size as JSON, whether the content is stored as text or in base 64. */
function storedBytes(content: string | Uint8Array): number {
  const bytes = Buffer.from(content);
  const escaped = JSON.stringify(bytes.toString()).replaceAll(/[<>&]/g, '\\u0000');
  return Math.max(Buffer.byteLength(escaped), (bytes.length * 4) / 3);
}

function fitsConfigMap(inputs: Files): boolean {
  const total = (size: (content: string | Uint8Array) => number): number =>
    [...inputs.values()].reduce((sum, content) => sum + size(content), 0);
  return total((content) => content.length) <= CONFIG_MAP_BYTES && total(storedBytes) <= CONFIG_MAP_BYTES;
}

/** Keys allow few characters and no folders; the volume's `items` give each file its real path back. */
function keyOf(path: string, index: number): string {
  const name = posix.basename(path).replaceAll(/[^\w.-]/g, '_');
  return index === 0 ? name : `${index}-${name.slice(-100)}`;
}

export function podInputs(inputs: Files): PodInputs {
  const entries = [...inputs];
  const hasher = createHash('sha256');
  for (const [path, content] of entries) hasher.update(`${path}\0${content.length}\0`).update(content);
  const hash = hasher.digest('hex').slice(0, 12);
  if (fitsConfigMap(inputs)) {
    return {
      hash,
      folder: SCENARIO_FOLDER,
      configMap: new Map(entries.map(([path, content], index) => [keyOf(path, index), content])),
      items: entries.map(([path], index) => ({ key: keyOf(path, index), path })),
    };
  }
  return {
    hash,
    folder: FOLDER_IN_IMAGE,
    configMap: new Map(),
    items: [],
    inImage: {
      files: within('scenario', inputs),
      instruction: `COPY --chown=${IMAGE_USER}:${IMAGE_USER} scenario ${FOLDER_IN_IMAGE}\n`,
    },
  };
}
