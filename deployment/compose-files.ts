import { Document, type YAMLMap } from 'yaml';
import { countsOf, countWorkers } from '../scenario/placement/shards.ts';
import {
  type Deployment,
  type Files,
  countSetting,
  pluginArguments,
  RUN_ID,
  SCENARIO_FILE,
  within,
} from './deployment-plan.ts';
import { defaultImage, imageContext } from './image-context.ts';
import { CONTAINER_COMMAND, NATS_PORT, RESULTS_FOLDER, SCENARIO_FOLDER } from './image-layout.ts';
import { manifestText } from './manifest-text.ts';

interface ComposeOptions {
  readonly image?: string;
  /** A checkout to build the image from, relative to the Compose file. */
  readonly checkout?: string;
}

/** `up` does not pass on a container's exit status. */
export const RUN_COMMAND = 'docker compose run --rm conductor';

const SCENARIO_MOUNT = `./scenario:${SCENARIO_FOLDER}:ro`;
const RUN_ARGUMENTS = `"\${LAYERCAST_SCENARIO:-scenario/${SCENARIO_FILE}}" \${LAYERCAST_FLAGS:-}`;
const LIVE_PORT = '${LAYERCAST_LIVE_PORT:-8090}';
/** A second run that found the first one's server still up would count on it. */
const NATS_LINGER_SECONDS = 0;

/** Compose starts containers a few at a time. */
function startTimeout({ workerCounts }: Deployment): string {
  return `\${LAYERCAST_START_TIMEOUT:-${Math.max(60, 5 * countWorkers(workerCounts))}s}`;
}

function composeDocument(deployment: Deployment, { image, checkout }: ComposeOptions): Document {
  const { workerCounts, needsFfmpeg } = deployment;
  const attempts = `\${LAYERCAST_ATTEMPTS:-${deployment.attempts}}`;
  const restart = `on-failure:${attempts}`;
  const setting = countSetting(deployment);
  const plugins = pluginArguments(deployment, SCENARIO_FOLDER);
  const document = new Document({});
  /** Adds a block that services share, and gives the key that merges it into one. */
  const share = (name: string, block: object): (() => object) => {
    const node = document.createNode(block) as YAMLMap;
    document.set(`x-${name}`, node);
    return () => ({ '<<': document.createAlias(node, name) });
  };

  const container = share('container', {
    image: `\${LAYERCAST_IMAGE:-${image ?? defaultImage(needsFfmpeg ? ['ffmpeg'] : [])}}`,
    pull_policy: 'never',
    networks: ['bus'],
    read_only: true,
    cap_drop: ['ALL'],
    security_opt: ['no-new-privileges:true'],
  });
  const client = share('client', {
    LAYERCAST_NATS_URL: `nats://nats:${NATS_PORT}`,
    LAYERCAST_RUN: RUN_ID,
    LAYERCAST_START_TIMEOUT: startTimeout(deployment),
    LAYERCAST_REPLACEABLE: '1',
  });
  const worker = share('worker', {
    ...container(),
    init: true,
    depends_on: ['nats'],
    restart,
    environment: client(),
    ...(plugins.length > 0 && { volumes: [SCENARIO_MOUNT] }),
  });

  const workers = countsOf(workerCounts).flatMap(([role, count]) =>
    Array.from({ length: count }, (_, shard) => {
      const command = ['serve', role, '--shard', String(shard), ...plugins];
      return [count === 1 ? role : `${role}-${shard}`, { ...worker(), command }] as const;
    }),
  );
  // The one service that builds the image is the one that starts first.
  const nats = {
    ...container(),
    pull_policy: 'build',
    build: {
      context: checkout?.replaceAll('$', () => '$$') ?? './image',
      args: {
        NODE_IMAGE: '${LAYERCAST_NODE_IMAGE:-node:22-bookworm-slim}',
        NATS_IMAGE: '${LAYERCAST_NATS_IMAGE:-nats:2.11-scratch}',
        FFMPEG: `\${LAYERCAST_FFMPEG:-${needsFfmpeg}}`,
      },
    },
    entrypoint: [...CONTAINER_COMMAND, 'nats', startTimeout(deployment), String(NATS_LINGER_SECONDS)],
    restart,
    environment: { LAYERCAST_REPLACEABLE: '1' },
    tmpfs: ['/tmp'],
  };
  // It has no restart policy, since Docker's cannot tell a failed run from a lost conductor.
  const conductor = {
    ...container(),
    depends_on: workers.map(([name]) => name),
    user: '0:0',
    cap_add: ['CHOWN', 'DAC_OVERRIDE', 'SETGID', 'SETUID'],
    entrypoint: [...CONTAINER_COMMAND, 'as-owner', 'layercast', 'run', '--no-spawn', ...plugins],
    command: RUN_ARGUMENTS,
    environment: {
      ...client(),
      [`LAYERCAST_${setting.name.toUpperCase()}`]: setting.value,
      LAYERCAST_ATTEMPTS: attempts,
    },
    volumes: [SCENARIO_MOUNT, `./layercast-results:${RESULTS_FOLDER}`],
    tmpfs: ['/tmp'],
    stop_grace_period: '60s',
  };
  document.set('services', document.createNode({ nats, ...Object.fromEntries(workers), conductor }));
  document.set('networks', document.createNode({ bus: { internal: true } }));
  (document.getIn(['services', 'conductor', 'user'], true) as { comment?: string }).comment =
    ' only to become the owner of ./scenario, before the conductor starts';
  return document;
}

function liveOverride(): object {
  return {
    services: {
      conductor: {
        // Every interface of the container, but only the host's loopback.
        command: `${RUN_ARGUMENTS} --live --live-host 0.0.0.0 --live-port ${LIVE_PORT}`,
        ports: [`127.0.0.1:${LIVE_PORT}:${LIVE_PORT}`],
        networks: ['bus', 'live'],
      },
    },
    networks: { live: {} },
  };
}

export function composeFiles(deployment: Deployment, options: ComposeOptions): Files {
  const live = 'Adds the live view: docker compose -f compose.yaml -f compose.live.yaml up';
  return new Map([
    [
      'compose.yaml',
      manifestText(
        `Start it with: docker compose up. For the run's exit status: ${RUN_COMMAND}`,
        composeDocument(deployment, options),
      ),
    ],
    ['compose.live.yaml', manifestText(live, liveOverride())],
    ...within('scenario', deployment.inputs),
    ...(options.checkout ? [] : within('image', imageContext({ ffmpeg: deployment.needsFfmpeg }))),
  ]);
}
