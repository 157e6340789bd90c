import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, layercast, ROOT, scenarioFile, scratchFolder } from '../support/cli.ts';
import { output } from '../support/containers.js';
import { oneLink } from '../support/networks.ts';

function contentsOf(folder) {
  const paths = filesUnder(folder).filter((path) => !path.includes('layercast-results'));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

test('the checked-in deployments are what the command writes', async () => {
  const checkout = scratchFolder();
  for (const path of ['Dockerfile', 'scripts/build.js', 'deploy/scale-test.yaml', 'deploy/scale-test-regions.yaml'])
    cpSync(join(ROOT, path), join(checkout, path));
  await output(process.execPath, [join(ROOT, 'deploy/write-files.js'), checkout]);
  for (const folder of ['deploy/compose', 'deploy/k8s']) {
    expect(contentsOf(join(ROOT, folder)), 'run: npm run deploy:files').toEqual(contentsOf(join(checkout, folder)));
  }
});

test("a user's file is replaced only with --force, and others are left alone", async () => {
  const out = scratchFolder();
  writeFileSync(join(out, 'compose.live.yaml'), 'mine');
  writeFileSync(join(out, 'notes.txt'), 'mine');

  const refused = await layercast(['deploy', 'compose', 'demo', '--out', out]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/compose\.live\.yaml exists.*--force/) });
  expect(contentsOf(out)).toEqual({ 'compose.live.yaml': 'mine', 'notes.txt': 'mine' });

  expect((await layercast(['deploy', 'compose', 'demo', '--out', out, '--force'])).status).toBe(0);
  expect(contentsOf(out)).toMatchObject({
    'compose.live.yaml': expect.stringContaining('--live'),
    'notes.txt': 'mine',
  });
});

test('--seed and --set end up in the deployed scenario', async () => {
  const out = scratchFolder();
  await layercast(['deploy', 'compose', 'demo', '--seed', '9', '--set', 'duration=12s', '--out', out]);
  expect(JSON.parse(readFileSync(join(out, 'scenario/scenario.json'), 'utf8'))).toMatchObject({
    seed: 9,
    duration: '12s',
  });
});

test('more regions than the network can be cut into get a warning', async () => {
  const source = scenarioFile(oneLink({}, { rate: '1Mbps' }));
  const { status, stderr } = await layercast(['deploy', 'compose', source, '--workers', '3', '--out', scratchFolder()]);
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/--workers.*not 3: it has only 2 nodes/),
  });
});

test.for([
  [['swarm', 'demo'], /compose, k8s/],
  [['compose', 'dmeo'], /did you mean "demo"/],
  [['compose', 'demo', '--shards', 'routers=2'], /--shards: there is no role "routers"/],
  [['compose', 'demo', '--shards', 'router=2', '--per-node'], /cannot be used with/],
  [['compose', 'demo', '--workers', '2', '--shards', 'router=2'], /cannot be used with/],
  [['k8s', 'demo', '--workers', 'two'], /--workers: "two" is not a count of workers/],
  [['k8s', 'demo', '--attempts', '0'], /--attempts.*whole number/],
  [['k8s', join(ROOT, 'deploy/scale-test.yaml'), '--per-node'], /--per-node: .*10103 workers.*use --shards/],
  [['k8s', 'demo', '--image', 'a b; rm x'], /--image: .* is not an image name/],
  [['k8s', 'demo', '--base', '.'], /--base: \. is not a base/],
  [['compose', 'demo', '--base', join(ROOT, 'deploy/k8s/base')], /only k8s has overlays/],
  [['compose', 'demo', '--checkout', '.'], /--checkout: \. is not a checkout/],
  [
    ['compose', 'demo', '--set', 'sessions.0.protocol=udp', '--set', 'sessions.0.params={}'],
    /session "video" is a gateway/,
  ],
  [['compose', 'demo', '--plugin', 'absent.js'], /absent\.js: there is no such plug-in/],
])('mistake %# gets a clear message, and nothing is written', async ([args, message]) => {
  const out = join(scratchFolder(), 'out');
  const { status, stderr } = await layercast(['deploy', ...args, '--out', out]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(out)).toBe(false);
});

test('an overlay inside its base, and a folder that cannot be made, are refused', async () => {
  const cwd = scratchFolder();
  await layercast(['deploy', 'k8s', 'demo', '--out', 'base'], { cwd });
  const refusal = async (...flags) => (await layercast(['deploy', 'k8s', 'demo', ...flags], { cwd })).stderr;
  expect(await refusal('--base', 'base', '--out', 'base/inner')).toMatch(/outside its base/);
  expect(await refusal('--out', 'base/nats.yaml/inner')).toMatch(/cannot write to base\/nats.yaml\/inner/);
});
