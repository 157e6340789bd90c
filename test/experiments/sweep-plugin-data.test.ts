import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, layercast } from '../support/cli.ts';
import { folderWith, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';

const TOP = `import { readFileSync } from 'node:fs'; import { createRequire } from 'node:module';`;
const sending = (top, size) => TOP + top + tickerPlugin().replace('sendData(1, 1000)', `sendData(1, ${size})`);

/** The folder with the plug-in, and a function that sweeps there. */
function setUp(plugin) {
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'sized.js': plugin, 'size.json': '1000' });
  const sweep = (...flags) => layercast(['sweep', 'net.json', '--plugin', 'sized.js', ...flags], { cwd });
  return { cwd, sweep };
}

const runsIn = (folder) =>
  filesUnder(folder)
    .filter((name) => /-seed-\d+\.json$/.test(name))
    .map((name) => join(folder, name));
const throughputOf = (file) => JSON.parse(readFileSync(file, 'utf8')).summary.receivers[0].throughput;

test.for([
  ['as it loads', sending("const size = Number(readFileSync(new URL('size.json', import.meta.url)));", 'size')],
  ['through require', sending("const size = createRequire(import.meta.url)('./size.json');", 'size')],
  ['during the run', sending('', "Number(readFileSync('size.json'))")],
])('a sweep resumes until a file that its plug-in reads %s has changed', async ([, plugin]) => {
  const { cwd, sweep } = setUp(plugin);
  await sweep('--out', 'out');
  const [run] = runsIn(join(cwd, 'out'));
  const [made, before] = [statSync(run).mtimeMs, throughputOf(run)];
  expect((await sweep('--out', 'out')).status).toBe(0);
  expect(statSync(run).mtimeMs).toBe(made);

  writeFileSync(join(cwd, 'size.json'), '500');
  expect(await sweep('--out', 'out')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/size\.json.*--force/),
  });
  expect(throughputOf(run)).toBe(before);
  await sweep('--out', 'out', '--force');
  expect(throughputOf(run)).toBe(before / 2);
});

test('without --out, the sweep of the changed file gets a folder of its own', async () => {
  const { cwd, sweep } = setUp(sending('', "Number(readFileSync('size.json'))"));
  for (const size of ['1000', '500', '1000']) {
    writeFileSync(join(cwd, 'size.json'), size);
    expect((await sweep()).status).toBe(0);
  }
  // 19 packets arrive in the 2 s.
  expect(runsIn(cwd).map(throughputOf).sort()).toEqual([38_000, 76_000]);
});
