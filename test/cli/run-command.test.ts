import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../../dist/index.js';
import { layercast, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { outsideRun } from '../support/simulate.ts';
import { until } from '../support/waiting.ts';

const read = (...path) => readFileSync(join(...path), 'utf8');

test("the demo prints each receiver's level beside the best, and writes every file", async () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await layercast(['run', 'demo'], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/phone +3 +3 [^]*laptop +4 +4 [^]*television +5 +5 /);
  const report = /^Report +(.*)$/m.exec(stdout)[1];
  expect(read(cwd, report)).toMatch(/^<!doctype html>/i);

  const folder = join(cwd, report, '..');
  expect(readdirSync(folder).sort()).toEqual(
    'links.csv plots.csv receivers.csv report.html scenario.json summary.json transitions.csv'.split(' '),
  );
  expect(read(folder, 'receivers.csv').trim().split('\n')).toHaveLength(1 + 5 * 300);
  expect(read(folder, 'transitions.csv')).toMatch(/^[\d.]+,video,\w+,source,,S,D,loss,ownExperimentIsHighest,/m);
});

test('a second run gets a folder of its own, and the saved scenario repeats the first, trace and all', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'my trace.txt'), '3\n7\n');
  const file = scenarioFile(oneLink({ trace: 'my trace.txt', loss: { rate: '3%' } }, {}), 'net.json', cwd);
  const first = await layercast(['run', file, '--seed', '9', '--set', 'duration=5s', '--json'], { cwd });
  const again = await layercast(['run', 'layercast-results/net/scenario.json', '--json'], { cwd });
  expect(JSON.parse(first.stdout)).toMatchObject({ seed: 9, duration: 5, complete: true });
  expect(outsideRun(JSON.parse(again.stdout))).toEqual(outsideRun(JSON.parse(first.stdout)));
  expect(readdirSync(join(cwd, 'layercast-results'))).toEqual(['net', 'net-2']);
});

test("nothing in --out is replaced without --force, and the user's other files never are", async () => {
  const out = scratchFolder();
  for (const name of ['notes.txt', 'links.csv']) writeFileSync(join(out, name), 'mine');
  const args = ['run', scenarioFile(oneLink({}, {})), '--out', out];
  expect(await layercast(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/links\.csv.*--force/) });
  expect(readdirSync(out).map((name) => read(out, name))).toEqual(['mine', 'mine']);
  expect((await layercast([...args, '--force'])).status).toBe(0);
  expect([read(out, 'notes.txt'), read(out, 'links.csv').slice(0, 5)]).toEqual(['mine', 'time,']);
});

test('a folder that cannot be written is found before a run that would take a day', async () => {
  const file = scenarioFile(oneLink({}, {}, { duration: '24h' }));
  const { status, stderr } = await layercast(['run', file, '--realtime', '--out', join(file, 'results')]);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringMatching(/^error: cannot write to .*--out\n$/),
  });
});

test('a file that cannot be put in place leaves no draft behind', async () => {
  const out = scratchFolder();
  mkdirSync(join(out, 'links.csv/mine'), { recursive: true });
  const { status, stderr } = await layercast(['run', scenarioFile(oneLink({}, {})), '--out', out, '--force']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write .*links\.csv/)]);
  expect(readdirSync(out).filter((name) => name.endsWith('.part'))).toEqual([]);
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s leaves readable results marked incomplete, and meanwhile the folder is taken',
  async (signal) => {
    const out = join(scratchFolder(), 'results');
    const args = ['run', scenarioFile(oneLink({}, {}, { duration: '1h' })), '--realtime', '--out', out];
    const { child, exited } = startLayercast(args);
    await until(() => existsSync(out) && readdirSync(out).length > 0);
    expect((await layercast(args)).status).toBe(2);
    child.kill(signal);
    expect(await exited).toMatchObject({ status: 1, stderr: expect.stringMatching(/marked incomplete/) });
    expect(JSON.parse(read(out, 'summary.json'))).toMatchObject({ complete: false, receivers: [{ host: 'b' }] });
  },
);

test('a name cannot become a formula, a column or a path', async () => {
  const cwd = scratchFolder();
  const name = '=HYPERLINK("x",1)';
  const scenario = JSON.stringify(oneLink({}, {}, { name: '../../up', duration: '1s' })).replaceAll(
    '"b"',
    JSON.stringify(name),
  );
  await layercast(['run', scenarioFile(scenario)], { cwd });
  for (const file of ['receivers.csv', 'links.csv'])
    expect(read(cwd, 'layercast-results/up', file)).toContain(`,"'=HYPERLINK(""x"",1)",`);
});

test('bad input exits with 2, one line and no trace of a run', async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'empty'));
  scenarioFile(JSON.stringify(oneLink({ bandwidth: '1MBps' }, {}), null, 1), 'net.json', cwd);
  const cases = [
    [['run', 'net.json'], /^net\.json:11:17: links\.0\.bandwidth: .*\n$/],
    [['run', 'demp'], /^error: .*did you mean "demo"\?\n$/],
    [['check', 'none.yaml'], /^error: cannot read none\.yaml: no such file\n$/],
    [['check', 'empty'], /^error: cannot read empty: it is a folder\n$/],
    [['run', 'demo', '--seed', 'x'], /A seed is a whole number/],
    [['run', 'demo', '--sed', '1'], /Did you mean .*--seed/],
  ];
  for (const [args, message] of cases) {
    expect(await layercast(args, { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  }
  expect(readdirSync(cwd).sort()).toEqual(['empty', 'net.json']);
});

test('check prints base units, and list names protocols and scenarios', async () => {
  const check = await layercast(['check', 'demo', '--set', 'links.slow.delay=1.5ms']);
  expect(check.stdout).toContain('core → cellular "slow": 300000 b/s, delay 0.0015 s, drop-tail queue of 20');
  expect(check.stdout).toContain('layers: [32000 b/s, 64000 b/s,');
  const list = await layercast(['list']);
  for (const name of 'rlm whalm halm layered-fec simulcast wmfc wmfc-loss tcp cbr demo'.split(' ')) {
    expect(list.stdout).toMatch(new RegExp(`^  ${name} +\\w`, 'm'));
  }
});

test("every command's help has an example", async () => {
  const commands = [...(await layercast(['--help'])).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(
    ([, name]) => name,
  );
  expect(commands.sort()).toEqual(
    'check compare deploy exec import list machine reproduce run score serve sweep'.split(' '),
  );
  for (const command of commands) {
    expect((await layercast([command, '--help'])).stdout).toMatch(
      new RegExp(`Examples?:(\\n.+)*\\n.*layercast ${command}`),
    );
  }
});

test('a thousand receivers that got nothing are one warning, from the command, a sweep and the API', async () => {
  const link = { bandwidth: '1Mbps', delay: '1ms' };
  const file = scenarioFile({
    duration: '1s',
    routers: ['r'],
    hosts: ['a', 'near', { name: 'far', count: 1000 }],
    links: [
      { from: 'a', to: 'r', ...link },
      { from: 'r', to: 'near', ...link },
      { from: 'r', to: 'far', ...link, loss: { rate: '100%' } },
    ],
    sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['near', 'far'], params: { rate: '80kbps' } }],
  });
  const once = [
    expect.stringContaining('1,000 receivers got nothing: "far-1", "far-2", "far-3" and 997 more in session "cbr"'),
  ];
  for (const args of [
    ['run', file],
    ['sweep', file, '--seeds', '2'],
  ]) {
    expect((await layercast(args)).stderr.match(/.*got nothing.*/g)).toEqual(once);
  }
  expect((await runScenario(file)).warnings.map(({ message }) => message)).toEqual(once);
});
