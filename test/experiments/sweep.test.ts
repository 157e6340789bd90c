import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { layercast, startLayercast } from '../support/cli.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';
import { simulate } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';
import { eventually } from '../support/waiting.ts';

const NETWORK = {
  duration: '20s',
  seed: 11,
  routers: ['router'],
  hosts: ['source', { name: 'viewer', count: 2 }],
  links: [
    { from: 'source', to: 'router', bandwidth: '200kbps', delay: '10ms' },
    { from: 'router', to: 'viewer', bandwidth: '1Mbps', delay: '1ms', loss: { type: 'bernoulli', rate: '5%' } },
  ],
  sessions: [{ name: 'video', protocol: 'rlm', sender: 'source', receivers: ['viewer'] }],
};

const argumentsOf = (line) => ['sweep', '--out', 'out', ...line.split(' ')];
const sweep = (cwd, line) => layercast(argumentsOf(line), { cwd });
const textOf = (cwd, file) => readFileSync(join(cwd, 'out', file), 'utf8');
const savedRuns = (cwd) =>
  existsSync(join(cwd, 'out/runs')) ? readdirSync(join(cwd, 'out/runs')).filter((file) => file.endsWith('.json')) : [];
const identities = (cwd, files) => files.map((file) => statSync(join(cwd, 'out/runs', file)).ino);

/** Checks runs.csv against NETWORK run alone with each of `cases` and `seeds`. */
function expectRowsOfSingleRuns(cwd, cases, seeds) {
  const expected = cases.flatMap((set) =>
    seeds.flatMap((seed) => {
      const { digest, receivers } = simulate(NETWORK, { set, seed }).summary;
      return receivers.map(({ host, packets, lost, throughput, meanDelay, worstLoss }) => {
        const cells = { seed, digest, host, packets, lost, throughput, meanDelay, 'worstLoss.1': worstLoss[1] };
        return Object.fromEntries(Object.entries(cells).map(([name, value]) => [name, String(value)]));
      });
    }),
  );
  expect(new Set(expected.map(({ digest }) => digest)).size).toBe(cases.length * seeds.length);
  expect(readCsv(cwd, 'out/runs.csv')).toMatchObject(expected);
}

test("a sweep's rows are those of the same runs made one at a time, and its means are theirs", async () => {
  const cwd = folderWith({ 'net.json': NETWORK });
  const { status } = await sweep(
    cwd,
    'net.json --vary protocol=rlm,cbr --vary links.0.delay=5ms,1s --seeds 3 --jobs 3',
  );
  expect(status).toBe(0);
  const cases = ['rlm', 'cbr'].flatMap((protocol) =>
    ['5ms', '1s'].map((delay) => [`sessions.0.protocol=${protocol}`, `links.0.delay=${delay}`]),
  );
  expectRowsOfSingleRuns(cwd, cases, [11, 12, 13]);
  const rows = readCsv(cwd, 'out/runs.csv');
  expect(rows.at(-1)).toMatchObject({ run: '12', 'vary.protocol': 'cbr', protocol: 'cbr', 'links.0.delay': '1s' });

  // A sample is the mean of a run's two receivers, and Student's t for two degrees of freedom is 4.3027.
  const samples = [0, 2, 4].map((row) => (Number(rows[row].throughput) + Number(rows[row + 1].throughput)) / 2);
  const mean = (samples[0] + samples[1] + samples[2]) / 3;
  const deviation = Math.sqrt(samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / 2);
  const ours = readCsv(cwd, 'out/means.csv').find(({ metric }) => metric === 'throughput');
  expect(Number(ours.mean)).toBeCloseTo(mean, 6);
  expect((ours.high - ours.mean) / (deviation / Math.sqrt(3))).toBeCloseTo(4.3027, 3);
});

test.for(['SIGKILL', 'SIGINT'])('after %s it resumes, makes no run twice and gives the same rows', async (signal) => {
  // Each run loads the plug-in anew, and adds a byte to `loads`. With HOLD, the fourth run never gets past that.
  const gate = `import { fstatSync, openSync, writeSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    if (!isMainThread && process.env.HOLD) {
      const loads = openSync('loads', 'a');
      writeSync(loads, '.');
      if (fstatSync(loads).size > 3) await new Promise((wake) => setTimeout(wake, 240_000));
    }`;
  const cwd = folderWith({ 'net.json': NETWORK, 'gate.js': gate + tickerPlugin() });
  const line = 'net.json --vary links.0.delay=5ms,1s --seeds 3 --plugin gate.js';
  const { child, exited } = startLayercast(argumentsOf(`${line} --jobs 1`), { cwd, env: { HOLD: '1' } });
  await eventually(() => savedRuns(cwd).length).toBe(3);
  child.kill(signal);
  const stopped = await exited;
  if (signal === 'SIGINT') {
    expect(stopped).toMatchObject({ status: 1, stderr: expect.stringContaining('3 of 6 runs to go') });
    expect(readCsv(cwd, 'out/runs.csv').length).toBe(3 * 2);
  } else expect(stopped.signal).toBe(signal);

  const [damaged, ...kept] = savedRuns(cwd);
  const before = identities(cwd, kept);
  writeFileSync(join(cwd, 'out/runs', damaged), '{"summary":');
  expect(await sweep(cwd, line)).toMatchObject({ status: 0, stderr: expect.stringContaining('2 were done before') });
  expect(identities(cwd, kept)).toEqual(before);
  expectRowsOfSingleRuns(cwd, [['links.0.delay=5ms'], ['links.0.delay=1s']], [11, 12, 13]);
});

test('a run that throws or ends its thread is reported, loses no other, and is tried again', async () => {
  const faults = `if (!process.env.MENDED) { if (mode === 'throw') throw new Error('=bad'); if (mode === 'exit') process.exit(3); }`;
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'ticker.js': tickerPlugin(faults) });
  const line = 'net.json --plugin ticker.js --vary sessions.0.params.mode=first,throw,exit,last --jobs 1';
  const { status, stderr } = await sweep(cwd, line);
  const thrown = `viewer failed at 0.11 s of virtual time: =bad (ticker.js:${ON_DATA_LINE})`;
  expect(status).toBe(1);
  expect(stderr).toContain(`run 2 (sessions.0.params.mode=throw, seed 1) failed: ${thrown}`);
  expect(stderr).toContain('2 of 4 runs failed');
  expect(readCsv(cwd, 'out/failures.csv')).toMatchObject([
    { run: '2', error: thrown },
    { run: '3', error: expect.stringContaining('status 3') },
  ]);
  expect(textOf(cwd, 'report.html')).toContain(thrown);
  expect(readCsv(cwd, 'out/runs.csv').map(({ run }) => run)).toEqual(['1', '4']);

  expect((await layercast(argumentsOf(line), { cwd, env: { MENDED: '1' } })).status).toBe(0);
  expect(readCsv(cwd, 'out/runs.csv').length).toBe(4);
  expect(existsSync(join(cwd, 'out/failures.csv'))).toBe(false);
});

test('what a plug-in keeps in its module does not pass from one run to the next', async () => {
  const plugin = `let seen = 0;${tickerPlugin('host.setLevel(++seen);')}`;
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'ticker.js': plugin });
  await sweep(cwd, 'net.json --plugin ticker.js --seeds 2 --jobs 1 --series');
  const levels = readCsv(cwd, 'out/series.csv').filter(({ series, time }) => series === 'level' && time === '0.11');
  expect(levels).toMatchObject([
    { seed: '1', value: '1' },
    { seed: '2', value: '1' },
  ]);
});

describe('earlier results', () => {
  test('are kept by more seeds and values, and replaced only with --force', async () => {
    const cwd = folderWith({ 'net.json': NETWORK });
    await sweep(cwd, 'net.json --vary links.0.delay=1s');
    const wider = 'net.json --vary links.0.delay=5ms,1s --seeds 2';
    expect((await sweep(cwd, wider)).stderr).toContain('1 were done before');
    expectRowsOfSingleRuns(cwd, [['links.0.delay=5ms'], ['links.0.delay=1s']], [11, 12]);

    const before = textOf(cwd, 'runs.csv');
    for (const line of [
      `${wider} --seeds 1`,
      'net.json --vary links.0.delay=1s --seeds 2',
      `${wider} --set warmup=1s`,
    ]) {
      expect(await sweep(cwd, line)).toMatchObject({ status: 2, stderr: expect.stringContaining('add --force') });
    }
    expect(textOf(cwd, 'runs.csv')).toBe(before);

    writeFileSync(join(cwd, 'out/runs/notes.txt'), 'mine');
    await sweep(cwd, 'net.json --force');
    expectRowsOfSingleRuns(cwd, [[]], [11]);
    expect([savedRuns(cwd).length, textOf(cwd, 'runs/notes.txt')]).toEqual([1, 'mine']);
  });

  test('are not mixed with those of a changed plug-in', async () => {
    const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'ticker.js': tickerPlugin() });
    await sweep(cwd, 'net.json --plugin ticker.js');
    writeFileSync(join(cwd, 'ticker.js'), tickerPlugin('host.leave(1);'));
    const { status, stderr } = await sweep(cwd, 'net.json --plugin ticker.js --seeds 2');
    expect([status, stderr]).toEqual([2, expect.stringContaining('before one was changed')]);
  });

  test("that are not a sweep's are never overwritten", async () => {
    const cwd = folderWith({ 'net.json': NETWORK, 'runs.csv': 'mine' });
    const { status, stderr } = await sweep(cwd, 'net.json --out .');
    expect([status, stderr]).toEqual([2, expect.stringContaining('already holds runs.csv')]);
    expect(readFileSync(join(cwd, 'runs.csv'), 'utf8')).toBe('mine');
  });
});

test.each([
  ['--seeds 1000001', '1,000,001 runs are past the limit of 1,000,000'],
  ['--vary links.0.delay=1ms,5', '--vary links.0.delay=1ms,5: links.0.delay: 5 has no unit'],
  ['--quick', 'net.json has none'],
])('bad input %# is refused before anything is written', async (flags, message) => {
  const cwd = folderWith({ 'net.json': NETWORK });
  expect(await sweep(cwd, `net.json ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd)).toEqual(['net.json']);
});
