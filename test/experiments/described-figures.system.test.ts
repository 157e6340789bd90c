// What studies make of figures: each shows wherever its descriptor says, and none hides a viewer's bad luck.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audience, channel } from '../support/audiences.ts';
import { openPage } from '../support/browser.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { readCsv } from '../support/tables.ts';

const plugin = (name, body) => `
import { defineProtocol } from 'layercast';
import { z } from 'zod';
export default defineProtocol({ name: '${name}', description: 'For a test', delivery: 'multicast', params: z.object({}), ${body} });`;

async function output(cwd, ...args) {
  const { status, stdout, stderr } = await layercast(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

async function compared(cwd, source, ...changes) {
  const file = scenarioFile(source);
  await output(cwd, 'run', file, '--out', 'a');
  await output(cwd, 'run', file, '--out', 'b', ...changes.flatMap((change) => ['--set', change]));
  const text = await output(cwd, 'compare', 'a', 'b', '--out', 'both');
  return { text, ...JSON.parse(readFileSync(join(cwd, 'both/comparison.json'), 'utf8')) };
}

test("one descriptor puts a plug-in's figure in the tables of a run, a sweep and a comparison", async (context) => {
  const cwd = scratchFolder();
  const body = `
    figureKinds: { receiver: { firstWait: { kind: 'time', label: 'Wait <i>', better: 'lower', combine: 'pooled', shown: 'everywhere' } } },
    sender: (host) => { const timer = host.timer(() => (host.sendData(1, 1000), timer.start(1e8))); timer.start(0); return {}; },
    receiver: (host) => (host.join(1), { figures: () => ({ firstWait: { total: 0.5, count: 2 } }) })`;
  scenarioFile(plugin('mine', body), 'mine.mjs', cwd);
  const expectation = { session: 'mine', figure: 'firstWait', max: '300ms' };
  const given = [
    scenarioFile(audience(2, { protocol: 'mine' }, {}, { duration: '2s', expect: [expectation] })),
    '--plugin',
    'mine.mjs',
  ];
  expect(await output(cwd, 'run', ...given, '--out', 'run')).toMatch(/wait <i>\n.* 250.0 ms\n/);
  expect(
    await output(cwd, 'sweep', ...given, '--vary', 'links.line.delay=5ms,9ms', '--jobs', '1', '--out', 'sweep'),
  ).toMatch(/Wait <i>[^]* 250 ms/);
  // This needs no plug-in, since the summary holds the descriptor.
  expect(await output(cwd, 'compare', 'run', 'run', '--out', 'comparison')).toMatch(/Wait <i> +250 ms +250 ms/);
  for (const folder of ['run', 'sweep', 'comparison']) {
    const page = await openPage(context, join(cwd, folder, 'report.html'));
    const tables = (await page.locator('table').allTextContents()).join(' ').replaceAll('\u00a0', ' ');
    expect(tables, folder).toMatch(/Wait <i>[^]*250 ms/);
  }
});

test('a sweep shows the highest of a maximum, and leaves out those who never came', async () => {
  const cwd = scratchFolder();
  const rest = {
    duration: '10s',
    zapping: [{ hosts: ['viewer'], sessions: ['a', 'b'], stay: '10h' }],
    events: [{ at: '4s', link: { from: 'edge', to: 'viewer-3' }, set: { up: false } }],
  };
  await output(
    cwd,
    'sweep',
    scenarioFile(audience(8, [channel('a'), channel('b')], {}, rest)),
    '--jobs',
    '1',
    '--out',
    'out',
  );
  const came = readCsv(cwd, 'out/runs.csv').filter(({ session, visits }) => session === 'a' && visits === '1');
  const means = readCsv(cwd, 'out/means.csv').filter(({ session }) => session === 'a');
  const meanOf = (name) => Number(means.find(({ metric }) => metric === name).mean);
  expect(came.map(({ host }) => host)).toContain('viewer-3');
  expect(came.length).toBeLessThan(8);
  // Six of the ten seconds, at ten packets a second, for one of those who came.
  expect(Math.abs(meanOf('lost') - 60 / came.length)).toBeLessThan(0.5);
  expect(Math.abs(meanOf('highest.longestGap') - 6)).toBeLessThan(0.11);
  expect(meanOf('visits')).toBe(came.length / 8);
});

test('compare lists a parameter that was set beside a change of protocol', async () => {
  const session = { name: 'video', protocol: 'nada', params: { maxRate: '3Mbps' } };
  const source = audience(1, session, {}, { duration: '2s' });
  const { differences } = await compared(
    scratchFolder(),
    source,
    'protocol=gcc',
    'sessions.video.params.maxRate=500kbps',
  );
  expect(differences).toEqual([
    { path: 'sessions.video.protocol', a: 'nada', b: 'gcc' },
    { path: 'sessions.video.params.maxRate', a: '3Mbps', b: '500kbps' },
  ]);
});

test('compare shows where two long values part, and has completion and start-up times', async () => {
  const ladder = Array.from({ length: 12 }, (_, index) => `${100 * (index + 1)}kbps`);
  const sessions = [
    { name: 'film', protocol: 'dash', params: { ladder } },
    { name: 'web', protocol: 'tcp', params: { size: '20kB', startWithin: '0s' } },
  ];
  const change = `sessions.film.params.ladder=[${[...ladder.slice(0, -1), '5Mbps']}]`;
  const { text } = await compared(scratchFolder(), audience(2, sessions, {}, { duration: '2s' }), change);
  expect(text).toMatch(/ladder +….*1\.2Mbps\] +….*5Mbps\]/);
  for (const label of ['Start-up delay', 'Completion time', 'Longest completion time'])
    expect(text).toMatch(new RegExp(`${label} +\\d`));
});

test.for([
  ['nothing', ''],
  ['a packet a second', 'const timer = host.timer(() => (host.sendData(1, 100), timer.start(1e9))); timer.start(0);'],
])('a protocol that sends %s meets no demand', async ([, sending]) => {
  const cwd = scratchFolder();
  const body = `sender: (host) => { ${sending} return {}; }, receiver: (host) => (host.join(1), {})`;
  scenarioFile(plugin('quiet', body), 'quiet.mjs', cwd);
  const { ranking, measures } = JSON.parse(
    await output(cwd, 'score', 'quiet', '--plugin', 'quiet.mjs', '--seeds', '1', '--json'),
  );
  expect(ranking).toEqual([{ protocol: 'quiet', core: 0, further: 0 }]);
  expect(measures.filter(({ marks: [{ held }] }) => held > 0)).toEqual([]);
});
