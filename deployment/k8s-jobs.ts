import type { IJob, IJobSpec } from 'kubernetes-models/batch/v1';
import type { IEnvVar, IVolume, IVolumeMount } from 'kubernetes-models/v1';
import { countsOf, type WorkerRole } from '../scenario/placement/shards.ts';
import { type Deployment, countSetting, pluginArguments, RUN_ID, SCENARIO_FILE } from './deployment-plan.ts';
import { CONTAINER_COMMAND, NATS_PORT, SCENARIO_FOLDER } from './image-layout.ts';
import type { PodInputs } from './k8s-inputs.ts';
import { labelsOf, metadataOf, podTemplate } from './k8s-pod.ts';
import { resourcesFor } from './k8s-resources.ts';
import { RESULTS_MOUNT, RESULTS_VOLUME } from './k8s-results.ts';

export const CONFIG_MAP = 'layercast-scenario';
export const SECRET = 'layercast-nats';

/** Time for the cluster to find room and pull the image, or to give up on a lost node, which takes it six minutes. */
const START_SECONDS = 600;
/** Longer than the clients take to redial. */
const NATS_LINGER_SECONDS = 15;

/** The server holds no state, so its loss costs no attempt. */
const NATS_RESTARTS = 6;
/** A failed run, bad input and an unmet expectation: another conductor would come to the same. */
const FINAL_STATUSES = [1, 2, 3];

const REPLACEABLE: IEnvVar = { name: 'LAYERCAST_REPLACEABLE', value: '1' };
const TOKEN: IEnvVar = { name: 'LAYERCAST_NATS_TOKEN', valueFrom: { secretKeyRef: { name: SECRET, key: 'token' } } };
const CLIENT_ENV: IEnvVar[] = [
  { name: 'LAYERCAST_NATS_URL', value: `nats://${metadataOf('nats').name}:${NATS_PORT}` },
  TOKEN,
  { name: 'LAYERCAST_RUN', value: RUN_ID },
  { name: 'LAYERCAST_START_TIMEOUT', value: `${START_SECONDS}s` },
  REPLACEABLE,
];
const SHARD: IEnvVar = {
  name: 'LAYERCAST_SHARD',
  valueFrom: { fieldRef: { fieldPath: "metadata.annotations['batch.kubernetes.io/job-completion-index']" } },
};
export const SCENARIO_MOUNT: IVolumeMount = { name: 'scenario', mountPath: SCENARIO_FOLDER, readOnly: true };
const TMP_MOUNT: IVolumeMount = { name: 'tmp', mountPath: '/tmp' };
const TMP_VOLUME: IVolume = { name: 'tmp', emptyDir: {} };

export interface Jobs {
  readonly nats: IJob;
  readonly workers: readonly IJob[];
  readonly conductor: IJob;
}

function scenarioVolume({ items }: PodInputs): IVolume {
  return { name: 'scenario', configMap: { name: CONFIG_MAP, items } };
}

function job(component: string, spec: IJobSpec): IJob {
  return { apiVersion: 'batch/v1', kind: 'Job', metadata: metadataOf(component), spec };
}

export function natsJob(deployment: Deployment): IJob {
  return job('nats', {
    backoffLimit: NATS_RESTARTS,
    template: podTemplate(
      'nats',
      {
        command: [...CONTAINER_COMMAND, 'nats', String(START_SECONDS), String(NATS_LINGER_SECONDS)],
        env: [TOKEN, REPLACEABLE],
        ports: [{ name: 'client', containerPort: NATS_PORT }],
        resources: resourcesFor('nats', deployment),
        volumeMounts: [TMP_MOUNT],
      },
      { restartPolicy: 'OnFailure', volumes: [TMP_VOLUME] },
    ),
  });
}

function workerJob(role: WorkerRole, count: number, deployment: Deployment, inputs: PodInputs): IJob {
  // A worker may be lost itself, or end with a conductor that is lost.
  const restarts = 2 * (deployment.attempts - 1);
  return job(role, {
    completionMode: 'Indexed',
    completions: count,
    parallelism: count,
    // Counted by shard, so that pods which are lost together do not lengthen each other's wait.
    backoffLimitPerIndex: restarts,
    maxFailedIndexes: 0,
    backoffLimit: count * restarts,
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
  return countsOf(deployment.workerCounts).map(([role, count]) => workerJob(role, count, deployment, inputs));
}

export function conductorJob(deployment: Deployment, inputs: PodInputs): IJob {
  const { name, value } = countSetting(deployment);
  const flags = ['--no-spawn', `--${name}`, value];
  // One node can mount the claim, and the results pod holds it.
  const besideResults = { labelSelector: { matchLabels: labelsOf('results') }, topologyKey: 'kubernetes.io/hostname' };
  return job('conductor', {
    backoffLimit: deployment.attempts - 1,
    podFailurePolicy: { rules: [{ action: 'FailJob', onExitCodes: { operator: 'In', values: FINAL_STATUSES } }] },
    template: podTemplate(
      'conductor',
      {
        args: ['run', `${inputs.folder}/${SCENARIO_FILE}`, ...flags, ...pluginArguments(deployment, inputs.folder)],
        env: [...CLIENT_ENV, { name: 'LAYERCAST_ATTEMPTS', value: String(deployment.attempts) }],
        resources: resourcesFor('conductor', deployment),
        volumeMounts: [SCENARIO_MOUNT, RESULTS_MOUNT, TMP_MOUNT],
      },
      {
        restartPolicy: 'Never',
        terminationGracePeriodSeconds: 60,
        affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [besideResults] } },
        volumes: [scenarioVolume(inputs), RESULTS_VOLUME, TMP_VOLUME],
      },
      // A Job cannot be changed, so `apply` refuses other inputs while an earlier run's Jobs are there.
      { 'layercast/inputs': inputs.hash },
    ),
  });
}
