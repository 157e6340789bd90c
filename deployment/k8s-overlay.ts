import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IJob } from 'kubernetes-models/batch/v1';
import { parseAllDocuments, stringify } from 'yaml';
import { WORKER_ROLES } from '../scenario/placement/shards.ts';
import { relativePath } from './deployment-plan.ts';
import { type Jobs, SCENARIO_MOUNT } from './k8s-jobs.ts';
import { networkPolicies } from './k8s-network.ts';
import { metadataOf } from './k8s-pod.ts';
import { resultsKeeperPatch } from './k8s-results.ts';
import { manifestText } from './manifest-text.ts';

export const WORKERS_FILE = 'workers.yaml';
export const CONDUCTOR_FILE = 'conductor.yaml';
const PATCHES_FILE = 'patches.yaml';

/** A folder's manifests by file name, and what its kustomization says of them. */
export interface Layer {
  readonly manifests: Record<string, string>;
  readonly resources: readonly string[];
  readonly patches?: readonly object[];
}

/** An earlier output, on which an overlay builds. */
export interface Base {
  /** From the overlay. */
  readonly path: string;
  /** The names of its workers' Jobs. */
  readonly workers: readonly string[];
}

export function isBase(folder: string): boolean {
  return [WORKERS_FILE, CONDUCTOR_FILE].every((file) => existsSync(join(folder, file)));
}

export function readBase(folder: string, overlay: string): Base {
  const documents = parseAllDocuments(readFileSync(join(folder, WORKERS_FILE), 'utf8'));
  const names = documents.map((document) => document.getIn(['metadata', 'name']));
  const workers = WORKER_ROLES.map((role) => metadataOf(role).name).filter((name) => names.includes(name));
  return { path: relativePath(overlay, folder), workers };
}

/** The parts of a Job that depend on the scenario, the flags and the release, as a strategic merge patch. */
function jobPatch({ apiVersion, kind, metadata, spec }: IJob): IJob {
  const { containers, volumes } = spec!.template.spec!;
  const scenarioVolumes = volumes!.filter(({ name }) => name === SCENARIO_MOUNT.name);
  const pod = {
    containers: containers.map(({ name, image, args, env, resources }) => ({ name, image, args, env, resources })),
    volumes: scenarioVolumes.length > 0 ? scenarioVolumes : undefined,
  };
  return {
    apiVersion,
    kind,
    metadata: { name: metadata!.name },
    spec: { ...spec, template: { metadata: spec!.template.metadata, spec: pod } },
  };
}

/** Each is a patch of its own, since kustomize crashes on a file that deletes several objects. */
function removal(name: string): object {
  return { patch: stringify({ $patch: 'delete', apiVersion: 'batch/v1', kind: 'Job', metadata: { name } }) };
}

/** An overlay on regions may have a base that is split by role, or the other way round. */
export function overlayLayer(base: Base, { nats, workers, conductor }: Jobs): Layer {
  const nameOf = ({ metadata }: IJob): string => metadata!.name!;
  const kept = workers.filter((job) => base.workers.includes(nameOf(job)));
  const added = workers.filter((job) => !kept.includes(job));
  const removed = base.workers.filter((name) => !workers.map(nameOf).includes(name));
  const additions: Record<string, string> =
    added.length > 0 ? { [WORKERS_FILE]: manifestText('The workers that the base lacks.', ...added) } : {};
  const changes = [
    ...[nats, ...kept, conductor].map(jobPatch),
    resultsKeeperPatch,
    // The policies of a base that 0.1.0 wrote do not know regions.
    ...(added.length > 0 ? networkPolicies : []),
  ];
  return {
    manifests: { [PATCHES_FILE]: manifestText('What this scenario changes in the base.', ...changes), ...additions },
    resources: [base.path, ...Object.keys(additions)],
    patches: [{ path: PATCHES_FILE }, ...removed.map(removal)],
  };
}
