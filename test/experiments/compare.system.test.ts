import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCurves } from '../../experiments/compare/read-curves.ts';
import { runScenario } from '../../index.ts';
import { audience, channel } from '../support/audiences.ts';
import { openPage } from '../support/browser.ts';
import { layercast, ROOT, scratchFolder } from '../support/cli.ts';

const STORED = join(ROOT, 'test/fixtures/0.1.0/results');
const viewers = (count, line?, session = channel('news', '800kbps')) =>
  audience(count, session, line, { duration: '6s', warmup: '2s' });

/** A folder with the results `a` and `b`. */
async function twoRuns(a, b) {
  const cwd = scratchFolder();
  for (const [name, source] of Object.entries({ a, b }))
    await runScenario(source, { out: join(cwd, name), workers: 1 });
  return cwd;
}

async function compared(cwd, ...runs) {
  const { status, stdout, stderr } = await layercast(['compare', ...runs, '--json', '--out', 'out'], { cwd });
  expect(status, stderr).toBe(0);
  expect(readFileSync(join(cwd, 'out/comparison.json'), 'utf8')).toBe(stdout);
  return JSON.parse(stdout);
}

test('it shows the setting that differs and what that did, and names stay text', async (context) => {
  const name = '<img src=x>, "news"';
  const cwd = await twoRuns(
    ...[{}, { bandwidth: '400kbps' }].map((line) => viewers(3, line, channel(name, '800kbps'))),
  );
  const { stdout, stderr } = await layercast(['compare', 'a', 'b', '--out', 'out'], { cwd });
  expect(stdout, stderr).toMatch(/links\.line\.bandwidth +8Mbps +400kbps/);
  expect(stdout).toMatch(/viewer ×3 +Throughput +800 kb\/s +400 kb\/s +-50%\n +Loss +0% +50% +\+50 points/);

  const page = await openPage(context, join(cwd, 'out/report.html'), { viewport: { width: 390, height: 800 } });
  expect(await page.locator('h2').allTextContents()).toEqual([
    'The largest changes',
    'What differs',
    `viewer ×3 in ${name}`,
    'Files',
  ]);
  expect(await page.locator('img').count()).toBe(0);
  for (const title of ['Throughput over time', 'Loss over the receivers']) {
    const texts = await page.getByRole('figure', { name: title }).locator('.legend .label').allTextContents();
    expect(texts).toEqual(['A: bandwidth 8Mbps', 'B: bandwidth 400kbps']);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|null/);
});

test('runs with different hosts compare those in common, and say so', async () => {
  const line = { bandwidth: { uniform: ['200kbps', '600kbps'] } };
  const { groups, notes, differences } = await compared(await twoRuns(viewers(2, line), viewers(7, line)), 'a', 'b');
  expect(differences).toEqual([{ path: 'hosts.viewer.count', a: 2, b: 7 }]);
  expect(notes).toEqual([expect.stringMatching(/^Only B has viewer-3 in news, .* and 2 more; .* in common/)]);
  expect(groups).toMatchObject([{ group: 'viewer', receivers: 2 }]);
  expect(groups[0].figures.throughput.b).toBe(groups[0].figures.throughput.a);
});

test('a result of 0.1.0 opens, and keys that have come since are no difference', async () => {
  const [cwd, stored] = [scratchFolder(), join(STORED, 'rlm-and-tcp')];
  await runScenario(stored, { out: join(cwd, 'again'), workers: 1 });
  const { differences, notes, groups } = await compared(cwd, stored, 'again');
  expect(differences).toEqual([]);
  expect(notes).toContainEqual(expect.stringContaining('digests are the same'));
  expect(groups.length).toBeGreaterThan(1);
  for (const { figures } of groups) {
    expect(figures.throughput.b).toBe(figures.throughput.a);
    expect(figures['delay.p95']).toMatchObject({ a: null, b: expect.any(Number) });
  }
  expect(readFileSync(join(cwd, 'out/report.html'), 'utf8')).not.toContain('no curves');
});

test('a curve is of the viewers who are there', async () => {
  const out = scratchFolder();
  const source = viewers(40, {}, channel('news', '800kbps', { churn: { stay: '2s', away: '4s' } }));
  const { summary } = await runScenario({ ...source, record: { interval: '1s' } }, { out, workers: 1 });
  const [{ throughput }] = await readCurves(out, [summary.receivers]);
  expect(throughput.length).toBe(6);
  for (const { y } of throughput) expect(y / 800e3).toBeCloseTo(1, 1);
});

test('what is not a run is refused, and no results are overwritten', async () => {
  const cwd = await twoRuns(viewers(1), viewers(1));
  rmSync(join(cwd, 'b/scenario.json'));
  const refusals = [
    [['a', 'c'], /c: no such folder/],
    [['a', 'b'], /b: .*missing or damaged/],
    [['a', join(STORED, 'sweep')], /holds a sweep/],
    [['a', 'a', '--out', 'a', '--force'], /holds results/],
  ];
  for (const [args, message] of refusals) {
    expect(await layercast(['compare', ...args], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
});
