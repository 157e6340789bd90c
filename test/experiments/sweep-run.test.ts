import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audience, channel } from '../support/audiences.ts';
import { layercast, scenarioFile } from '../support/cli.ts';
import { folderWith, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';
import { readCsv } from '../support/tables.ts';

const repeat = (cwd, ...args) => layercast(['run', ...args, '--json'], { cwd });

test("a sweep's folder alone repeats its runs, even where two traces have one name", async () => {
  const scenario = audience(
    2,
    channel('news', '400kbps'),
    { bandwidth: undefined, trace: 'a/trace.txt', loss: { rate: '5%' } },
    { duration: '2s', seed: 7 },
  );
  const cwd = folderWith({
    'sweep.json': { scenario, vary: { 'links.line.trace': ['a/trace.txt', 'b/trace.txt'] }, seeds: 2 },
  });
  for (const [folder, trace] of Object.entries({ a: '10\n', b: '50\n' })) {
    mkdirSync(join(cwd, folder));
    scenarioFile(trace, 'trace.txt', join(cwd, folder));
  }
  const { status, stderr } = await layercast(['sweep', 'sweep.json', '--jobs', '1', '--out', 'study/out'], { cwd });
  expect(status, stderr).toBe(0);
  for (const name of ['a', 'b', 'sweep.json']) rmSync(join(cwd, name), { recursive: true });
  const digests = [...new Set(readCsv(cwd, 'study/out/runs.csv').map(({ digest }) => digest))];
  expect(digests).toHaveLength(4);
  // A folder that holds one sweep stands for it.
  for (const [folder, run, seed] of [
    ['study/out', 2, 8],
    ['study', 3, 7],
  ]) {
    const again = await repeat(cwd, folder, '--sweep-run', `${run}`);
    expect(again.stderr).toBe('');
    expect(JSON.parse(again.stdout)).toMatchObject({ digest: digests[run - 1], seed });
  }

  const refusalOf = async (...args) => {
    const refused = await repeat(cwd, ...args);
    expect(refused.status).toBe(2);
    return refused.stderr;
  };
  expect(await refusalOf('study/out', '--sweep-run', '5')).toContain('takes 1 to 4');
  expect(await refusalOf('study/out', '--sweep-run', '0')).toContain('runs.csv');
  expect(await refusalOf('demo', '--sweep-run', '1')).toContain('name the folder');
  expect(await refusalOf('study/out')).toContain('--sweep-run');
  rmSync(join(cwd, 'study/out/inputs'), { recursive: true });
  expect(await refusalOf('study/out', '--sweep-run', '1')).toContain('run the sweep again');
});

test('a folder never loads a plug-in by itself', async () => {
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'ticker.js': tickerPlugin() });
  await layercast(['sweep', 'net.json', '--plugin', 'ticker.js', '--jobs', '1', '--out', 'out'], { cwd });
  expect(await repeat(cwd, 'out', '--sweep-run', '1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--plugin'),
  });
  const { stdout } = await repeat(cwd, 'out', '--sweep-run', '1', '--plugin', 'ticker.js');
  expect(JSON.parse(stdout).digest).toBe(readCsv(cwd, 'out/runs.csv')[0].digest);
});
