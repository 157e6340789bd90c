// fixtures/0.1.0/deployments holds what that release's `deploy` wrote, but for image/. Never remake it.
import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { layercast, oneProcessSummary, ROOT, scratchFolder } from '../support/cli.ts';
import { composeProject, needCompose } from '../support/compose.ts';
import { onlySummary } from '../support/containers.js';
import { BUILDS, testImage } from '../support/docker.ts';
import { Pods, render } from '../support/pods.js';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';

const FIXTURES = join(ROOT, 'test/fixtures/0.1.0/deployments');
const FETCH = 'kubectl exec deploy/layercast-results -- tar -cf - --exclude=lost+found layercast-results | tar -xf -';

async function runCompose(command, image) {
  const folder = scratchFolder();
  cpSync(join(FIXTURES, 'compose'), folder, { recursive: true });
  chmodSync(join(folder, 'scenario'), 0o755);
  chmodSync(join(folder, 'scenario/scenario.json'), 0o644);
  const project = composeProject(command, folder, { LAYERCAST_IMAGE: image });
  const log = await project.compose('up', '--no-build');
  expect(Object.values(await project.states()), log).toEqual(Array(6).fill('exited 0'));
  return onlySummary(join(folder, 'layercast-results'));
}

async function runPods(image) {
  const folder = scratchFolder();
  const pods = new Pods(await render(join(FIXTURES, 'k8s')), { folder, image, token: 'secret' });
  onTestFinished(() => pods.remove());
  await pods.start();
  expect(Object.values(await pods.finish()), await pods.logs()).toEqual(Array(6).fill(0));
  await pods.shell(FETCH, folder);
  return onlySummary(join(folder, 'layercast-results'));
}

test(
  "the Compose file and the manifests that 0.1.0 wrote run to their end with today's image",
  BUILDS,
  async (context) => {
    const command = needCompose(context);
    needProgram(context, 'kubectl');
    const today = scratchFolder();
    await layercast(['deploy', 'compose', 'demo', '--out', today]);
    const image = await testImage(join(today, 'image'));

    const [expected, ...summaries] = await Promise.all([
      oneProcessSummary(join(FIXTURES, 'compose/scenario/scenario.json')),
      runCompose(command, image),
      runPods(image),
    ]);

    for (const summary of summaries) expect(outsideRun(summary)).toEqual(outsideRun(expected));
  },
);
