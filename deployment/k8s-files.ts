import { type Deployment, type Files, within } from './deployment-plan.ts';
import { defaultImage, imageContext } from './image-context.ts';
import { podInputs } from './k8s-inputs.ts';
import { CONFIG_MAP, conductorJob, jobPatch, natsJob, workerJobs } from './k8s-jobs.ts';
import { natsService, networkPolicies } from './k8s-network.ts';
import { IMAGE_PLACEHOLDER } from './k8s-pod.ts';
import { FETCH_COMMAND, resultsClaim, resultsKeeper, resultsKeeperPatch } from './k8s-results.ts';
import { manifestText } from './manifest-text.ts';

interface K8sOptions {
  readonly image?: string;
  /** The image will be built from this checkout. */
  readonly checkout?: string;
  /** Makes this an overlay on an earlier output, at this relative path. */
  readonly base?: string;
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

export function k8sFiles(deployment: Deployment, options: K8sOptions): K8sFiles {
  const { base, checkout } = options;
  const inputs = podInputs(deployment.inputs);
  const { inImage } = inputs;
  const image =
    options.image ?? defaultImage([...(deployment.needsFfmpeg ? ['ffmpeg'] : []), ...(inImage ? [inImage.hash] : [])]);
  const nats = natsJob(deployment);
  const workers = workerJobs(deployment, inputs);
  const conductor = conductorJob(deployment, inputs);

  const manifests: Record<string, string> = base
    ? {
        'patches.yaml': manifestText(
          'What this scenario changes in the base.',
          ...[nats, ...workers, conductor].map(jobPatch),
          resultsKeeperPatch,
        ),
      }
    : {
        'nats.yaml': manifestText('The bus, which ends with the run.', natsService, nats),
        'workers.yaml': manifestText('The four services: one pod for each shard.', ...workers),
        'conductor.yaml': manifestText('Hands out the scenario and writes the results.', conductor),
        'results.yaml': manifestText(`Fetch the results with: ${FETCH_COMMAND}`, resultsClaim, resultsKeeper),
        'network-policy.yaml': manifestText(
          'Workers and conductor reach NATS and DNS, and nothing else is allowed.',
          ...networkPolicies,
        ),
      };
  const configFiles = within('scenario', inputs.configMap);
  const kustomization = {
    apiVersion: 'kustomize.config.k8s.io/v1beta1',
    kind: 'Kustomization',
    resources: base ? [base] : Object.keys(manifests),
    patches: base && Object.keys(manifests).map((path) => ({ path })),
    configMapGenerator: [{ name: CONFIG_MAP, behavior: base && 'replace', files: [...configFiles.keys()] }],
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
