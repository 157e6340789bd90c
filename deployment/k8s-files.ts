import { type Deployment, type Files, within } from './deployment-plan.ts';
import { defaultImage, imageContext } from './image-context.ts';
import { podInputs } from './k8s-inputs.ts';
import { CONFIG_MAP, conductorJob, type Jobs, natsJob, workerJobs } from './k8s-jobs.ts';
import { natsService, networkPolicies } from './k8s-network.ts';
import { type Base, CONDUCTOR_FILE, type Layer, overlayLayer, WORKERS_FILE } from './k8s-overlay.ts';
import { APP_LABEL, IMAGE_PLACEHOLDER } from './k8s-pod.ts';
import { FETCH_COMMAND, resultsClaim, resultsKeeper } from './k8s-results.ts';
import { manifestText } from './manifest-text.ts';

interface K8sOptions {
  readonly image?: string;
  /** The image will be built from this checkout. */
  readonly checkout?: string;
  /** Makes this an overlay on an earlier output. */
  readonly base?: Base;
}

interface K8sFiles {
  readonly files: Files;
  readonly image: string;
}

/** Kustomize may apply an entry twice, so a tag that was left in `newName` would be doubled. */
function imageEntry(image: string): object {
  const [, newName, newTag, digest] = /^(.+?)(?::([\w.-]+))?(?:@(.+))?$/.exec(image)!;
  return { name: IMAGE_PLACEHOLDER, newName, newTag, digest };
}

function baseLayer({ nats, workers, conductor }: Jobs): Layer {
  const manifests = {
    'nats.yaml': manifestText('The bus, which ends with the run.', natsService, nats),
    [WORKERS_FILE]: manifestText('The workers: one pod for each shard.', ...workers),
    [CONDUCTOR_FILE]: manifestText('Hands out the scenario and writes the results.', conductor),
    'results.yaml': manifestText(`Fetch the results with: ${FETCH_COMMAND}`, resultsClaim, resultsKeeper),
    'network-policy.yaml': manifestText(
      'Workers and conductor reach NATS and DNS, and nothing else is allowed.',
      ...networkPolicies,
    ),
  };
  return { manifests, resources: Object.keys(manifests) };
}

export function k8sFiles(deployment: Deployment, options: K8sOptions): K8sFiles {
  const { base, checkout } = options;
  const inputs = podInputs(deployment.inputs);
  const { inImage } = inputs;
  const image =
    options.image ?? defaultImage([...(deployment.needsFfmpeg ? ['ffmpeg'] : []), ...(inImage ? [inputs.hash] : [])]);
  const jobs = {
    nats: natsJob(deployment),
    workers: workerJobs(deployment, inputs),
    conductor: conductorJob(deployment, inputs),
  };
  const { manifests, resources, patches } = base ? overlayLayer(base, jobs) : baseLayer(jobs);
  const configFiles = within('scenario', inputs.configMap);
  const kustomization = {
    apiVersion: 'kustomize.config.k8s.io/v1beta1',
    kind: 'Kustomization',
    resources,
    patches,
    configMapGenerator: [{ name: CONFIG_MAP, behavior: base && 'replace', files: [...configFiles.keys()] }],
    // Under a name of its own, each run's ConfigMap would outlive `delete -k`.
    generatorOptions: { disableNameSuffixHash: true, labels: APP_LABEL },
    images: [imageEntry(image)],
  };

  const needsContext = inImage !== undefined || checkout === undefined;
  const context = needsContext ? imageContext({ ffmpeg: deployment.needsFfmpeg }, inImage?.instruction) : [];
  const files: Files = new Map([
    ['kustomization.yaml', manifestText('Start it with: kubectl apply -k .', kustomization)],
    ...Object.entries(manifests),
    ...configFiles,
    ...within('image', new Map([...context, ...(inImage?.files ?? [])])),
  ]);
  return { files, image };
}
