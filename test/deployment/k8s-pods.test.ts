import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { layercast, oneProcessSummary, ROOT, scratchFolder } from '../support/cli.ts';
import { docker, onlySummary } from '../support/containers.js';
import { BUILDS, needDocker, testImage } from '../support/docker.ts';
import { Pods, render } from '../support/pods.js';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';

/** In a NATS configuration file, this would be a number, a variable and a comment. */
const TOKEN = '12k $x "#" \\ secret';

/** Writes manifests, starts their pods as containers, and fetches the results by the command that was printed. */
async function runAsPods(context, args, whileRunning = async () => {}) {
  needDocker(context);
  needProgram(context, 'kubectl');
  const folder = scratchFolder();
  const { stdout } = await layercast(['deploy', 'k8s', ...args, '--out', folder]);
  const image = await testImage(join(folder, 'image'));
  const pods = new Pods(await render(folder), {
    folder: scratchFolder(),
    image,
    token: TOKEN,
  });
  onTestFinished(() => pods.remove());

  await pods.start();
  await whileRunning(pods, image);
  const statuses = await pods.finish();

  const logs = await pods.logs();
  expect(new Set(Object.values(statuses)), logs).toEqual(new Set([0]));
  expect(logs).not.toContain('secret');
  await pods.shell(/kubectl exec .*/.exec(stdout)[0], folder);
  return onlySummary(join(folder, 'layercast-results'));
}

test(
  'the pods of a smaller scale test give the result of one process, with 95% at their best level',
  BUILDS,
  async (context) => {
    const base = scratchFolder();
    cpSync(join(ROOT, 'deploy/k8s/base'), base, { recursive: true });
    const smaller = [
      'routers.1.count=1',
      'routers.2.count=1',
      'routers.3.count=1',
      'hosts.1.count=50',
      'hosts.2.count=50',
      'hosts.3.count=50',
    ];
    const source = [join(ROOT, 'deploy/scale-test.yaml'), ...smaller.flatMap((change) => ['--set', change])];

    const summary = await runAsPods(context, [...source, '--base', base, '--shards', 'receiver=2']);

    expect(outsideRun(summary)).toEqual(outsideRun(await oneProcessSummary(...source)));
    expect(summary.receivers).toHaveLength(150);
    const atBest = summary.receivers.filter(({ finalLevel, bestLevel }) => finalLevel === bestLevel);
    expect(atBest.length / 150).toBeGreaterThanOrEqual(0.95);
  },
);

test('a trace and a plug-in reach the pods in the ConfigMap, and NATS wants the token', BUILDS, async (context) => {
  const source = awkwardScenario();
  const summary = await runAsPods(context, source, async (pods, image) => {
    const { id } = pods.containers.find(({ owner }) => owner === 'layercast-nats');
    const withoutToken = [
      'serve',
      'sender',
      '--run',
      'other',
      '--nats-url',
      '127.0.0.1:4222',
      '--start-timeout',
      '20s',
    ];
    await expect(docker('run', '--rm', `--network=container:${id}`, image, ...withoutToken)).rejects.toThrow(
      /token|authori/i,
    );
  });
  expect(outsideRun(summary)).toEqual(outsideRun(await oneProcessSummary(...source)));
});

test('a trace and a clip that are too large for a ConfigMap reach the pods in the image', BUILDS, async (context) => {
  const source = awkwardScenario({ traceLines: 50_000, ffmpeg: needProgram(context, 'ffmpeg') });
  expect(outsideRun(await runAsPods(context, source))).toEqual(outsideRun(await oneProcessSummary(...source)));
});
