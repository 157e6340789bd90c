import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { audience, channel } from '../support/audiences.ts';
import { openPage } from '../support/browser.ts';
import { layercast, oneProcessSummary } from '../support/cli.ts';
import { folderWith } from '../support/plugins.ts';
import { readCsv } from '../support/tables.ts';

const sweep = (cwd, ...args) => layercast(['sweep', ...args, '--jobs', '1', '--out', 'out'], { cwd });

test('a sweep splits by host group in the terminal, groups.csv and the page', async (context) => {
  const scenario = audience(
    3,
    channel('news', '800kbps', { receivers: ['viewer', 'desk'] }),
    {},
    { duration: '4s', warmup: '2s' },
  );
  scenario.hosts.push('desk');
  scenario.links.push({ from: 'edge', to: 'desk', bandwidth: '8Mbps', delay: '10ms' });
  const cwd = folderWith({ 'two.json': scenario });
  const { stdout, stderr } = await sweep(cwd, 'two.json', '--vary', 'links.line.bandwidth=200kbps,0.4Mbps');
  expect(stdout, stderr).toMatch(/news +viewer +200kbps +200 kb\/s.*news +desk +200kbps +800 kb\/s/s);
  const rates = (file) =>
    readCsv(cwd, 'out', file)
      .filter(({ metric }) => metric === 'throughput')
      .map((row) => [row['links.line.bandwidth.value'], row.group, Number(row.mean)]);
  expect(rates('groups.csv')).toEqual([
    ['200000', 'viewer', 200e3],
    ['200000', 'desk', 800e3],
    ['400000', 'viewer', 400e3],
    ['400000', 'desk', 800e3],
  ]);
  expect(rates('means.csv')).toEqual([
    ['200000', undefined, (3 * 200e3 + 800e3) / 4],
    ['400000', undefined, (3 * 400e3 + 800e3) / 4],
  ]);

  const page = await openPage(context, join(cwd, 'out/report.html'));
  await page.getByRole('button', { name: 'Show Session news, by host group' }).click();
  const figure = page.getByRole('figure', { name: 'Throughput: news, by host group' });
  await figure.getByText('Bandwidth of link line').waitFor();
  expect(await figure.locator('.legend .label').allTextContents()).toEqual(['viewer', 'desk']);
});

const RLM = { protocol: 'rlm', params: { layers: ['32kbps', '64kbps'], minJoinTimer: '1s' } };

test('run --set protocol= makes the run that --vary protocol= makes', async () => {
  const cwd = folderWith({ 'rlm.json': audience(2, RLM, {}, { duration: '3s' }) });
  await sweep(cwd, 'rlm.json', '--vary', 'protocol=rlm,whalm');
  const { digest, sessions } = await oneProcessSummary(join(cwd, 'rlm.json'), '--set', 'protocol=whalm');
  expect(sessions[0].protocol).toBe('whalm');
  expect(readCsv(cwd, 'out/runs.csv').at(-1)).toMatchObject({ protocol: 'whalm', digest });
});

test('a swap warns of each parameter that it leaves out, and still refuses one that no protocol has', () => {
  const swapped = (...more) => loadScenario(audience(2, RLM), { set: ['protocol=whalm', ...more] });
  expect(
    swapped()
      .warnings.map(({ message }) => /params\.(\w+)/.exec(message)[1])
      .sort(),
  ).toEqual(['layers', 'minJoinTimer']);
  expect(() => swapped('sessions.0.params.minJoinTimr=1s')).toThrow(/minJoinTimr/);
});

test('compared names the sessions whose protocol is varied', async () => {
  const sessions = ['a', 'b', 'c'].map((name) => ({ name, protocol: 'rlm' }));
  const file = { scenario: audience(1, sessions, {}, { duration: '1s' }), vary: { protocol: ['whalm'] } };
  const cwd = folderWith({
    'sweep.json': { ...file, compared: ['b', 'c'] },
    'slip.json': { ...file, compared: ['d'] },
  });
  expect(await sweep(cwd, 'slip.json')).toMatchObject({ status: 2, stderr: expect.stringMatching(/slip\.json.*"d"/) });
  expect((await sweep(cwd, 'sweep.json')).stderr).not.toContain('no effect');
  expect(readCsv(cwd, 'out/runs.csv').map(({ protocol }) => protocol)).toEqual(['rlm', 'whalm', 'whalm']);
  const idle = folderWith({ 'idle.json': { scenario: file.scenario, compared: ['b'] } });
  expect((await sweep(idle, 'idle.json')).stderr).toMatch(/idle.*compared has no effect/);
});
