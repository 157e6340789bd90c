import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { isGateway } from '../core/gateway.ts';
import type { Network } from '../core/network.ts';
import type { Plugins } from '../runtime/plugins.ts';
import {
  countActors,
  countWorkers,
  formatShards,
  MAX_WORKERS,
  parseShards,
  ROLES,
  type Shards,
} from '../scenario/placement/shards.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { composeFiles } from './compose-files.ts';
import { type Deployment, planDeployment, relativePath } from './deployment-plan.ts';
import { k8sFiles } from './k8s-files.ts';
import { SECRET } from './k8s-jobs.ts';
import { FETCH_COMMAND } from './k8s-results.ts';
import { writeFiles } from './write-files.ts';

export type Target = 'compose' | 'k8s';

export interface DeployFlags {
  readonly out: string;
  readonly shards?: string;
  readonly perNode?: boolean;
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
    else if (!existsSync(join(base, 'workers.yaml')))
      refuse('--base', `${base} is not a base; write one with: layercast deploy k8s`);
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

function shardsFor(network: Network, { shards, perNode }: DeployFlags): Shards {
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
    return ['docker compose up'];
  },
  k8s(deployment, flags) {
    const [checkout, base] = [flags.checkout, flags.base].map((path) => path && relativePath(flags.out, path));
    const { files, image } = k8sFiles(deployment, { image: flags.image, checkout, base });
    writeFiles(flags.out, files, flags);
    const context = files.has('image/Dockerfile') ? 'image' : checkout;
    return [
      `docker build ${deployment.needsFfmpeg ? '--build-arg FFMPEG=true ' : ''}--tag ${image} ${context}`,
      flags.image
        ? `docker push ${image}`
        : '# load that image into the cluster, or name one in a registry with --image',
      `kubectl create secret generic ${SECRET} --from-literal=token="$(openssl rand -hex 24)"`,
      'kubectl apply -k .',
      'kubectl wait --for=condition=complete --timeout=1h job/layercast-conductor',
      FETCH_COMMAND,
    ];
  },
};

/** Writes a deployment, and says what to do with it. */
export function deploy(target: Target, { source, scenario, plugins }: Subject, flags: DeployFlags): string {
  refuseGateway(scenario.network, source);
  const shards = shardsFor(scenario.network, flags);
  const commands = WRITERS[target](planDeployment(scenario, plugins, shards), flags);
  return [
    `Wrote ${flags.out}: NATS, a conductor and ${countWorkers(shards)} workers (${formatShards(shards)}). In that folder:`,
    ...commands.map((command) => `  ${command}`),
  ].join('\n');
}
