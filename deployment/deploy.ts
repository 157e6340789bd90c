import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Problem } from '../core/errors.ts';
import { isGateway } from '../core/gateway.ts';
import type { Network } from '../core/network.ts';
import type { Plugins } from '../runtime/plugins/plugins.ts';
import { placeWorkers } from '../scenario/placement/choose-placement.ts';
import {
  countActors,
  countWorkers,
  formatShards,
  type WorkerCounts,
  MAX_WORKERS,
  parseShards,
  parseWorkers,
  ROLES,
  type Shards,
} from '../scenario/placement/shards.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { composeFiles, RUN_COMMAND } from './compose-files.ts';
import { type Deployment, planDeployment, relativePath } from './deployment-plan.ts';
import { k8sFiles } from './k8s-files.ts';
import { SECRET } from './k8s-jobs.ts';
import { isBase, readBase } from './k8s-overlay.ts';
import { FETCH_COMMAND } from './k8s-results.ts';
import { writeFiles } from './write-files.ts';

export type Target = 'compose' | 'k8s';

export interface DeployFlags {
  readonly out: string;
  readonly shards?: string;
  readonly workers?: string;
  readonly perNode?: boolean;
  readonly attempts: number;
  readonly image?: string;
  readonly checkout?: string;
  readonly base?: string;
  readonly force?: boolean;
}

/** What is to be deployed. */
interface Subject {
  /** The scenario as the user named it. */
  readonly source: string;
  readonly scenario: Scenario;
  readonly plugins: Plugins;
}

/** [HOST[:PORT]/]PATH[:TAG][@DIGEST] */
const IMAGE_NAME = /^([\w.-]+(:\d+)?\/)?[a-z0-9][a-z0-9._/-]*(:\w[\w.-]*)?(@sha256:[0-9a-f]{64})?$/;

export function checkDeployFlags(target: Target, { out, image, checkout, base }: DeployFlags): void {
  const problems: { source: string; message: string }[] = [];
  const refuse = (source: string, message: string): void => void problems.push({ source, message });
  if (out === '') refuse('--out', 'name a folder');
  if (image !== undefined && !IMAGE_NAME.test(image)) {
    refuse('--image', `${JSON.stringify(image)} is not an image name; write one like registry.example.com/layercast:1`);
  }
  if (checkout !== undefined && !['Dockerfile', 'scripts/build.js'].every((file) => existsSync(join(checkout, file)))) {
    refuse(
      '--checkout',
      `${checkout} is not a checkout of Layercast; leave this flag out to use the installed package`,
    );
  }
  if (base !== undefined) {
    if (target !== 'k8s') refuse('--base', 'only k8s has overlays; leave this flag out');
    else if (!isBase(base)) refuse('--base', `${base} is not a base; write one with: layercast deploy k8s`);
    else if (/^[./]+$/.test(relativePath(out, base))) {
      refuse('--out', 'kustomize needs an overlay to lie outside its base; choose another folder');
    }
  }
  if (problems.length > 0) throw new InputError(problems);
}

/** A gateway's ports would be inside a container that nothing else can reach. */
function refuseGateway({ sessions }: Network, source: string): void {
  const gateway = sessions.find(isGateway);
  if (gateway === undefined) return;
  const message = `session "${gateway.name}" is a gateway to outside programs, which cannot reach a deployment; use layercast run --realtime`;
  throw new InputError([{ source, message }]);
}

function workerCountsFor(network: Network, { shards, workers, perNode }: DeployFlags): WorkerCounts {
  if (workers !== undefined) return { region: parseWorkers(workers) };
  if (!perNode) return parseShards(shards);
  const actors = countActors(network);
  const each = Object.fromEntries(ROLES.map((role) => [role, Math.max(1, actors[role])])) as Shards;
  if (countWorkers(each) <= MAX_WORKERS) return each;
  const message = `that would be ${countWorkers(each)} workers, and a run takes ${MAX_WORKERS}; use --shards`;
  throw new InputError([{ source: '--per-node', message }]);
}

/** Each of these writes the files, and gives the commands that come next. */
const WRITERS: Record<Target, (deployment: Deployment, flags: DeployFlags) => string[]> = {
  compose(deployment, flags) {
    const checkout = flags.checkout && relativePath(flags.out, flags.checkout);
    writeFiles(flags.out, composeFiles(deployment, { image: flags.image, checkout }), flags);
    return ['docker compose up', `# or, to get the run's exit status: ${RUN_COMMAND}`];
  },
  k8s(deployment, flags) {
    const checkout = flags.checkout && relativePath(flags.out, flags.checkout);
    const base = flags.base === undefined ? undefined : readBase(flags.base, flags.out);
    const { files, image } = k8sFiles(deployment, { image: flags.image, checkout, base });
    writeFiles(flags.out, files, flags);
    const context = files.has('image/Dockerfile') ? 'image' : checkout;
    return [
      `docker build ${deployment.needsFfmpeg ? '--build-arg FFMPEG=true ' : ''}--tag ${image} ${context}`,
      flags.image
        ? `docker push ${image}`
        : '# load that image into the cluster, or name one in a registry with --image',
      // These work whether or not there was a run before.
      'kubectl delete jobs -l app.kubernetes.io/name=layercast --cascade=foreground',
      `kubectl get secret ${SECRET} 2>/dev/null || kubectl create secret generic ${SECRET} --from-literal=token="$(openssl rand -hex 24)"`,
      'kubectl apply -k .',
      'kubectl wait --for=condition=complete --timeout=1h job/layercast-conductor',
      FETCH_COMMAND,
    ];
  },
};

/** Writes a deployment, and says what to do with it. */
export function deploy(
  target: Target,
  { source, scenario, plugins }: Subject,
  flags: DeployFlags,
  warn: (warnings: readonly Problem[]) => void,
): string {
  refuseGateway(scenario.network, source);
  const workerCounts = workerCountsFor(scenario.network, flags);
  const placement = placeWorkers(scenario.network, workerCounts, warn);
  const count = countWorkers(workerCounts);
  const commands = WRITERS[target](
    planDeployment(scenario, plugins, { workerCounts, placement, attempts: flags.attempts }),
    flags,
  );
  return [
    `Wrote ${flags.out}: NATS, a conductor and ${count} worker${count === 1 ? '' : 's'} (${formatShards(workerCounts)}). In that folder:`,
    ...commands.map((command) => `  ${command}`),
  ].join('\n');
}
