import type { IDeployment } from 'kubernetes-models/apps/v1';
import type { IPersistentVolumeClaim, IVolume, IVolumeMount } from 'kubernetes-models/v1';
import { RESULTS_FOLDER } from './image-layout.ts';
import { IMAGE_PLACEHOLDER, labelsOf, metadataOf, podTemplate } from './k8s-pod.ts';

const metadata = metadataOf('results');

export const RESULTS_VOLUME: IVolume = { name: 'results', persistentVolumeClaim: { claimName: metadata.name } };
export const RESULTS_MOUNT: IVolumeMount = { name: 'results', mountPath: RESULTS_FOLDER };
export const FETCH_COMMAND = `kubectl exec deploy/${metadata.name} -- tar -cf - --exclude=lost+found layercast-results | tar -xf -`;

export const resultsClaim: IPersistentVolumeClaim = {
  apiVersion: 'v1',
  kind: 'PersistentVolumeClaim',
  metadata,
  spec: { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } },
};

/** Nothing can be copied out of a pod that has finished, so this one stays. */
export const resultsKeeper: IDeployment = {
  apiVersion: 'apps/v1',
  kind: 'Deployment',
  metadata,
  spec: {
    replicas: 1,
    strategy: { type: 'Recreate' },
    selector: { matchLabels: labelsOf('results') },
    template: podTemplate(
      'results',
      {
        command: ['sleep', 'infinity'],
        resources: { requests: { cpu: '1m', memory: '16Mi' }, limits: { memory: '64Mi' } },
        volumeMounts: [{ ...RESULTS_MOUNT, readOnly: true }],
      },
      { terminationGracePeriodSeconds: 1, volumes: [RESULTS_VOLUME] },
    ),
  },
};

/** Lets an overlay name the image, whatever its base named. */
export const resultsKeeperPatch = {
  apiVersion: resultsKeeper.apiVersion,
  kind: resultsKeeper.kind,
  metadata: { name: metadata.name },
  spec: { template: { spec: { containers: [{ name: 'results', image: IMAGE_PLACEHOLDER }] } } },
};
