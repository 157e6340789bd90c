// With FULL_SCALE=true, the cluster's first run is the checked-in scale test in place of a small one.
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { filesUnder, layercast, oneProcessSummary, ROOT, scratchFolder } from '../support/cli.ts';
import { needCluster, startCluster } from '../support/cluster.ts';
import { buildImage } from '../support/containers.js';
import { pageText } from '../support/manual.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';

const FULL_SCALE = process.env.FULL_SCALE === 'true';
const PATIENCE_SECONDS = FULL_SCALE ? 1800 : 300;
const OVERLAY = 'deploy/k8s/overlays/scale-test';
/** In a NATS configuration file, this would be a number, a variable and a comment. */
const TOKEN = '12k $x "#" \\ secret';

const settings = (...changes) => changes.flatMap((change) => ['--set', change]);
const SMALLER_SCALE_TEST = [
  join(ROOT, 'deploy/scale-test.yaml'),
  ...[1, 2, 3].flatMap((group) => settings(`routers.${group}.count=1`, `hosts.${group}.count=50`)),
];

/** The manual's first command that starts so, whether on a line of its own or within a sentence. */
function manualCommand(start) {
  const commands = pageText('deployment.md').match(/(?<=^|`)kubectl [^`\n]+/gm);
  return commands.find((command) => command.startsWith(start)) ?? expect.fail(`the manual has no "${start}"`);
}

/** Writes a deployment and builds its image. `commands` are the others that were printed. */
async function prepare(source, ...flags) {
  const folder = scratchFolder();
  const { stdout, stderr } = await layercast(['deploy', 'k8s', ...source, ...flags, '--out', folder]);
  expect(stderr).toBe('');
  const [, image] = /--tag (\S+)/.exec(stdout);
  await buildImage(join(folder, 'image'), image);
  const commands = stdout.slice(stdout.indexOf('kubectl'));
  return { folder, image, commands, expected: await oneProcessSummary(...source) };
}

/** As much of a checkout as the manual's commands need. */
async function prepareScaleTest() {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'deploy/k8s'), join(folder, 'deploy/k8s'), { recursive: true });
  if (!FULL_SCALE) {
    const flags = ['--shards', 'receiver=2', '--base', 'deploy/k8s/base', '--out', OVERLAY, '--force'];
    const args = ['deploy', 'k8s', ...SMALLER_SCALE_TEST, ...settings('duration=60s'), ...flags];
    expect(await layercast(args, { cwd: folder })).toMatchObject({ status: 0 });
  }
  return { folder, expected: await oneProcessSummary(join(folder, OVERLAY, 'scenario/scenario.json')) };
}

/** Checks that the results which were fetched to a folder are those of these runs in one process. */
function expectResults(folder, ...runs) {
  const paths = filesUnder(folder).filter((path) => basename(path) === 'summary.json');
  const summaries = paths.map((path) => JSON.parse(readFileSync(join(folder, path), 'utf8')));
  const byDigest = (all) => all.map(outsideRun).toSorted((a, b) => a.digest.localeCompare(b.digest));
  expect(byDigest(summaries)).toEqual(byDigest(runs.map(({ expected }) => expected)));
  return summaries;
}

async function runByManualAndLoseWorker({ shell }, scaleTest) {
  const follow = (start) => shell(manualCommand(start), scaleTest.folder);
  await follow('kubectl get secret');
  expect(await follow(`kubectl apply -k ${OVERLAY}`)).toMatchObject({ stderr: '' });
  await shell(`until kubectl logs job/layercast-conductor | grep '"msg":"running"'; do sleep 0.3; done`);
  const worker = 'app.kubernetes.io/component=receiver,batch.kubernetes.io/job-completion-index=1';
  await shell(`kubectl delete pod --selector ${worker}`);

  const stranger = 'env -u LAYERCAST_NATS_TOKEN layercast serve sender --run other --nats-url 127.0.0.1:4222';
  const refusal = await shell(`! kubectl exec job/layercast-nats -- ${stranger} --start-timeout 20s`);
  expect(refusal.stderr).toMatch(/token/i);

  const log = await follow('kubectl logs');
  expect(log.stdout).toContain(`Digest  ${scaleTest.expected.digest}`);
  await follow('kubectl wait');
  await follow('kubectl exec');
  const [{ run }] = expectResults(scaleTest.folder, scaleTest);
  expect(run.attempts).toBe(2);
  if (FULL_SCALE) console.log(log.stdout, (await shell('kubectl get jobs')).stdout);
}

test(
  'on a real node, a run outlasts the deletion of a pod, others follow by the printed commands, and all is removed',
  { timeout: 4000 * PATIENCE_SECONDS },
  async (context) => {
    await needCluster(context);
    const ffmpeg = needProgram(context, 'ffmpeg');
    const scaleTest = await prepareScaleTest();
    // The traces lie on both sides of what a ConfigMap holds.
    const inConfigMap = await prepare(awkwardScenario({ traceLines: 26_000 }), '--per-node');
    const withClip = [...awkwardScenario({ traceLines: 30_000, ffmpeg }), ...settings('name=clip')];
    const inImage = await prepare(withClip, '--workers', '2');

    const cluster = await startCluster(PATIENCE_SECONDS);
    const { shell, list } = cluster;
    const inputBytes = async () =>
      JSON.stringify((await list('configmaps -l app.kubernetes.io/name'))[0].data ?? {}).length;
    await shell(`load-image ${inConfigMap.image} ${inImage.image}`);
    for (const folder of ['deploy/k8s/base', 'deploy/k8s/overlays/*']) {
      const { stderr } = await shell(`for one in ${folder}; do kubectl apply -k $one --dry-run=server; done`);
      expect(stderr).toBe('');
    }

    await runByManualAndLoseWorker(cluster, scaleTest);

    await shell(inConfigMap.commands, inConfigMap.folder);
    expectResults(inConfigMap.folder, scaleTest, inConfigMap);
    expect(await inputBytes()).toBeGreaterThan(180 * 1024);

    await shell(`kubectl patch secret layercast-nats --patch '${JSON.stringify({ stringData: { token: TOKEN } })}'`);
    await shell(inImage.commands, inImage.folder);
    expectResults(inImage.folder, scaleTest, inConfigMap, inImage);
    expect(await inputBytes()).toBeLessThan(1024);
    await shell('kubectl wait --for=condition=complete --timeout=1h jobs --all');
    expect(await list('pods --field-selector status.phase=Failed')).toEqual([]);
    const logs = await shell('kubectl logs --selector app.kubernetes.io/name=layercast --tail=-1');
    expect(logs.stdout).toContain(inImage.expected.digest);
    expect(logs.stdout).not.toContain('secret');

    await shell('kubectl delete -k .', inImage.folder);
    await shell('kubectl wait --for=delete --timeout=1h pods --all');
    const left = await list('all,configmaps,networkpolicies,persistentvolumeclaims,secrets');
    // The first two are the cluster's own.
    expect(left.map(({ kind, metadata }) => `${kind} ${metadata.name}`)).toEqual([
      'Service kubernetes',
      'ConfigMap kube-root-ca.crt',
      'Secret layercast-nats',
    ]);
  },
);

test('in a smaller scale test, 95% of the receivers end at their best level', async () => {
  const { receivers } = await oneProcessSummary(...SMALLER_SCALE_TEST);
  expect(receivers).toHaveLength(150);
  const atBest = receivers.filter(({ finalLevel, bestLevel }) => finalLevel === bestLevel);
  expect(atBest.length / 150).toBeGreaterThanOrEqual(0.95);
});
