import type { IJob, IJobSpec } from 'kubernetes-models/batch/v1';
import type { IEnvVar, IVolume, IVolumeMount } from 'kubernetes-models/v1';
import { formatShards, type Role, ROLES } from '../scenario/placement/shards.ts';
import { type Deployment, pluginArguments, RUN_ID, SCENARIO_FILE } from './deployment-plan.ts';
import { CONTAINER_COMMAND, NATS_PORT, SCENARIO_FOLDER } from './image-layout.ts';
import type { PodInputs } from './k8s-inputs.ts';
import { labelsOf, metadataOf, podTemplate } from './k8s-pod.ts';
import { resourcesFor } from './k8s-resources.ts';
import { RESULTS_MOUNT, RESULTS_VOLUME } from './k8s-results.ts';

export const CONFIG_MAP = 'layercast-scenario';
export const SECRET = 'layercast-nats';

/** Time for the cluster to find room and pull the image. */
const START_SECONDS = 600;
/** Longer than the clients take to redial. */
const NATS_LINGER_SECONDS = 15;

const TOKEN: IEnvVar = { name: 'LAYERCAST_NATS_TOKEN', valueFrom: { secretKeyRef: { name: SECRET, key: 'token' } } };
const CLIENT_ENV: IEnvVar[] = [
  { name: 'LAYERCAST_NATS_URL', value: `nats://${metadataOf('nats').name}:${NATS_PORT}` },
  TOKEN,
  { name: 'LAYERCAST_RUN', value: RUN_ID },
  { name: 'LAYERCAST_START_TIMEOUT', value: `${START_SECONDS}s` },
];
const SHARD: IEnvVar = {
  name: 'LAYERCAST_SHARD',
  valueFrom: { fieldRef: { fieldPath: "metadata.annotations['batch.kubernetes.io/job-completion-index']" } },
};
const SCENARIO_MOUNT: IVolumeMount = { name: 'scenario', mountPath: SCENARIO_FOLDER, readOnly: true };
const TMP_MOUNT: IVolumeMount = { name: 'tmp', mountPath: '/tmp' };
const TMP_VOLUME: IVolume = { name: 'tmp', emptyDir: {} };

function scenarioVolume({ items }: PodInputs): IVolume {
  return { name: 'scenario', configMap: { name: CONFIG_MAP, items } };
}

function job(component: string, spec: IJobSpec): IJob {
  return { apiVersion: 'batch/v1', kind: 'Job', metadata: metadataOf(component), spec };
}

/** The server holds no state, so a run survives its restart. */
export function natsJob(deployment: Deployment): IJob {
  return job('nats', {
    backoffLimit: 3,
    template: podTemplate(
      'nats',
      {
        command: [...CONTAINER_COMMAND, 'nats', String(START_SECONDS), String(NATS_LINGER_SECONDS)],
        env: [TOKEN],
        ports: [{ name: 'client', containerPort: NATS_PORT }],
        resources: resourcesFor('nats', deployment),
        volumeMounts: [TMP_MOUNT],
      },
      { restartPolicy: 'OnFailure', volumes: [TMP_VOLUME] },
    ),
  });
}

/** A worker's state dies with it, so it is never tried again. */
function workerJob(role: Role, deployment: Deployment, inputs: PodInputs): IJob {
  return job(role, {
    completionMode: 'Indexed',
    completions: deployment.shards[role],
    parallelism: deployment.shards[role],
    backoffLimit: 0,
    template: podTemplate(
      role,
      {
        args: ['serve', role, ...pluginArguments(deployment, inputs.folder)],
        env: [...CLIENT_ENV, SHARD],
        resources: resourcesFor(role, deployment),
        volumeMounts: [SCENARIO_MOUNT],
      },
      { restartPolicy: 'Never', volumes: [scenarioVolume(inputs)] },
    ),
  });
}

export function workerJobs(deployment: Deployment, inputs: PodInputs): IJob[] {
  return ROLES.map((role) => workerJob(role, deployment, inputs));
}

export function conductorJob(deployment: Deployment, inputs: PodInputs): IJob {
  const flags = ['--no-spawn', '--shards', formatShards(deployment.shards)];
  // One node can mount the claim, and the results pod holds it.
  const besideResults = { labelSelector: { matchLabels: labelsOf('results') }, topologyKey: 'kubernetes.io/hostname' };
  return job('conductor', {
    backoffLimit: 0,
    template: podTemplate(
      'conductor',
      {
        args: ['run', `${inputs.folder}/${SCENARIO_FILE}`, ...flags, ...pluginArguments(deployment, inputs.folder)],
        env: CLIENT_ENV,
        resources: resourcesFor('conductor', deployment),
        volumeMounts: [SCENARIO_MOUNT, RESULTS_MOUNT, TMP_MOUNT],
      },
      {
        restartPolicy: 'Never',
        terminationGracePeriodSeconds: 60,
        affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [besideResults] } },
        volumes: [scenarioVolume(inputs), RESULTS_VOLUME, TMP_VOLUME],
      },
    ),
  });
}

/** The parts of a Job that depend on the scenario and the shards, as a strategic merge patch. */
export function jobPatch({ apiVersion, kind, metadata, spec }: IJob): IJob {
  const { containers, volumes } = spec!.template.spec!;
  const scenarioVolumes = volumes!.filter(({ name }) => name === SCENARIO_MOUNT.name);
  const pod = {
    containers: containers.map(({ name, image, args, resources }) => ({ name, image, args, resources })),
    volumes: scenarioVolumes.length > 0 ? scenarioVolumes : undefined,
  };
  return {
    apiVersion,
    kind,
    metadata: { name: metadata!.name },
    spec: { completions: spec!.completions, parallelism: spec!.parallelism, template: { spec: pod } },
  };
}
