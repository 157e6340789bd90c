import type { IResourceRequirements } from 'kubernetes-models/v1';
import { countActors, countWorkers, isRole, type WorkerRole } from '../scenario/placement/shards.ts';
import type { Deployment } from './deployment-plan.ts';

type Component = WorkerRole | 'nats' | 'conductor';

interface Use {
  /** Its share of the two cores that the scale test was measured on. */
  readonly millicores: number;
  /** Peak memory with the demo. */
  readonly baseMiB: number;
  /** For each node of the whole network, which every process loads. */
  readonly nodeKiB: number;
  /** For each host, router or link that it runs. NATS's is for each worker. */
  readonly ownKiB: number;
}

/** Fitted to what `node bench/scale-test.js` prints for the base and for the scale test. */
const MEASURED: Record<Component, Use> = {
  nats: { millicores: 350, baseMiB: 100, nodeKiB: 9, ownKiB: 1024 },
  conductor: { millicores: 50, baseMiB: 70, nodeKiB: 36, ownKiB: 0 },
  sender: { millicores: 50, baseMiB: 72, nodeKiB: 4, ownKiB: 54 },
  receiver: { millicores: 200, baseMiB: 72, nodeKiB: 4, ownKiB: 54 },
  router: { millicores: 100, baseMiB: 75, nodeKiB: 4, ownKiB: 20 },
  linkshaper: { millicores: 100, baseMiB: 72, nodeKiB: 4, ownKiB: 18 },
  region: { millicores: 350, baseMiB: 75, nodeKiB: 4, ownKiB: 72 },
};

// Allowances for what those two scenarios do not have.
const COPIES_OF_INPUTS = 4;
const FFMPEG_MIB = 256;
const HEADROOM = 1.5;
/** A pod that is killed at its limit would be killed in every attempt, so the limit is only there to stop a runaway. */
const LIMIT_FACTOR = 4;
const LEAST_LIMIT_MIB = 1024;
const STEP_MIB = 16;

function ownedBy(component: Component, { network, workerCounts, placement }: Deployment): number {
  if (isRole(component) && !('region' in workerCounts))
    return Math.ceil(countActors(network)[component] / workerCounts[component]);
  if (component !== 'region') return countWorkers(workerCounts);
  const sizes = new Int32Array(placement.workers);
  for (const region of placement.nodes) sizes[region]++;
  return Math.max(...sizes);
}

export function resourcesFor(component: Component, deployment: Deployment): IResourceRequirements {
  const { millicores, baseMiB, nodeKiB, ownKiB } = MEASURED[component];
  const { network, inputs, needsFfmpeg } = deployment;
  const inputKiB = [...inputs.values()].reduce((sum, { length }) => sum + length / 1024, 0);
  const growthKiB =
    nodeKiB * network.nodes.length + ownKiB * ownedBy(component, deployment) + COPIES_OF_INPUTS * inputKiB;
  const expected = baseMiB + growthKiB / 1024 + (needsFfmpeg && component === 'conductor' ? FFMPEG_MIB : 0);
  const request = STEP_MIB * Math.ceil((HEADROOM * expected) / STEP_MIB);
  return {
    requests: { cpu: `${millicores}m`, memory: `${request}Mi` },
    limits: { memory: `${Math.max(LEAST_LIMIT_MIB, LIMIT_FACTOR * request)}Mi` },
  };
}
