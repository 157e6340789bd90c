import { expect, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { layercast, scratchFolder } from '../support/cli.ts';
import { startControlPlane } from '../support/control-plane.ts';
import { codeBlocks } from '../support/manual.ts';
import { eventually } from '../support/waiting.ts';

const MANUAL = codeBlocks('deployment.md', 'sh').flatMap((block) => block.split('\n'));
const manualCommand = (start) => MANUAL.find((line) => line.startsWith(start));

/** A cluster that refuses every pod outside the strictest Pod Security Standard. */
async function strictCluster(context) {
  const shell = await startControlPlane(context);
  await shell('kubectl label namespace default pod-security.kubernetes.io/enforce=restricted');
  const list = async (kinds) => JSON.parse((await shell(`kubectl get ${kinds} --output json`)).stdout).items;
  return { shell, list };
}

/** A pod's component, with the index that a worker takes as its shard. */
function placeOf({ metadata: { labels, annotations } }) {
  const index = annotations?.['batch.kubernetes.io/job-completion-index'];
  return labels['app.kubernetes.io/component'] + (index === undefined ? '' : ` ${index}`);
}

const shards = (role, count) => Array.from({ length: count }, (_, index) => `${role} ${index}`);

test("the manual's and the printed commands make a pod for each shard, run after run, and remove all", async (context) => {
  const { shell, list } = await strictCluster(context);
  const expectPods = (...places) =>
    eventually(async () => (await list('pods')).map(placeOf).toSorted(), { interval: 500 }).toEqual(places.toSorted());
  const common = ['conductor', 'nats', 'results', 'sender 0'];

  await shell(manualCommand('kubectl get secret'));
  expect(await shell(manualCommand('kubectl apply'))).toMatchObject({ stderr: '' });
  await expectPods(...common, 'receiver 0', 'router 0', 'linkshaper 0');

  await shell(manualCommand('kubectl delete jobs'));
  await expectPods('results');
  expect(await list('persistentvolumeclaims')).toHaveLength(1);

  expect(await shell('kubectl apply -k deploy/k8s/overlays/scale-test')).toMatchObject({ stderr: '' });
  await expectPods(...common, ...shards('receiver', 4), ...shards('router', 2), ...shards('linkshaper', 4));

  const folder = scratchFolder();
  const { stdout } = await layercast(['deploy', 'k8s', 'demo', '--workers', '2', '--out', folder]);
  const printed = stdout.slice(stdout.indexOf('kubectl'), stdout.indexOf('kubectl wait'));
  const jobIds = async () => (await list('jobs')).map(({ metadata }) => metadata.uid);
  const [secret] = await list('secrets');
  for (const run of ['after another scenario', 'after the same']) {
    const before = await jobIds();
    await shell(printed, folder);
    await expectPods('conductor', 'nats', 'results', ...shards('region', 2));
    expect(
      (await jobIds()).filter((id) => before.includes(id)),
      run,
    ).toEqual([]);
  }

  await shell('kubectl delete -k .', folder);
  await expectPods();
  expect(await list('secrets,configmaps,jobs,persistentvolumeclaims,networkpolicies')).toMatchObject([
    secret,
    // Every namespace has this one.
    { kind: 'ConfigMap', metadata: { name: 'kube-root-ca.crt' } },
  ]);
});

test('a cluster takes what `deploy k8s` writes for awkward names, and for inputs on both sides of the limit', async (context) => {
  const { shell } = await strictCluster(context);
  const inputSizes = [];

  for (const traceLines of [26_000, 30_000]) {
    const folder = scratchFolder();
    await layercast(['deploy', 'k8s', ...awkwardScenario({ traceLines }), '--per-node', '--out', folder]);
    const { stdout, stderr } = await shell('kubectl apply -k . --dry-run=server --output json', folder);
    expect(stderr).toBe('');
    const inputs = JSON.parse(stdout).items.find(({ kind }) => kind === 'ConfigMap');
    inputSizes.push(JSON.stringify({ ...inputs?.data, ...inputs?.binaryData }).length);
  }

  expect(inputSizes[0]).toBeGreaterThan(180 * 1024);
  expect(inputSizes[1]).toBeLessThan(10 * 1024);
});
