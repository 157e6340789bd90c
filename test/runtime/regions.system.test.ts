// The command and the API on regions. That records agree on any network is the subject of same-digest.system.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SECOND } from '../../core/time.ts';
import { runScenario } from '../../index.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { layercast, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { conductHere, conductOnThreads } from '../support/conduct-here.ts';
import { plainClient, planRun, smallSession } from '../support/nats-run.ts';
import { startNats } from '../support/nats.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun, runToEnd, simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const FILES = [
  'receivers.csv',
  'links.csv',
  'transitions.csv',
  'plots.csv',
  'core-to-edge.pcap',
  'edge-to-viewer-3.pcap',
];

async function filesOf(file, flags) {
  const out = scratchFolder();
  const captures = ['--pcap', 'core:edge', '--pcap', 'edge:viewer-3'];
  const { status, stdout, stderr } = await layercast(['run', file, '--json', '--out', out, ...captures, ...flags]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return { summary: JSON.parse(stdout), files: FILES.map((name) => readFileSync(join(out, name), 'latin1')) };
}

describe.for([
  ['threads', ['--workers', '3']],
  ['NATS', ['--nats', '--workers', '3']],
])('regions on %s', ([carrier, flags]) => {
  const needCarrier = (context) => carrier === 'NATS' && needProgram(context, 'nats-server');
  const withPlugin = (onData) => {
    const cwd = folderWith({ 'ticker.js': tickerPlugin(onData), 'net.json': TICKER_SCENARIO });
    return layercast(['run', 'net.json', '--plugin', 'ticker.js', '--json', ...flags.with(-1, '2')], { cwd });
  };

  test('write the files of one thread', async (context) => {
    needCarrier(context);
    const file = scenarioFile(smallSession('20s'));
    const [alone, spread] = await Promise.all([filesOf(file, ['--workers', '1']), filesOf(file, flags)]);
    expect([alone.summary.run.workers, spread.summary.run.workers]).toEqual([0, 3]);
    expect(outsideRun(spread.summary)).toEqual(outsideRun(alone.summary));
    expect(spread.files).toEqual(alone.files);
  });

  test('run a plug-in, and hear of the rules that it breaks', async (context) => {
    needCarrier(context);
    const { stdout, stderr } = await withPlugin('Math.random();');
    expect(JSON.parse(stdout)).toMatchObject({ repeatable: false, run: { workers: 2 }, receivers: [{ packets: 19 }] });
    expect(stderr).toContain('Math.random');
  });

  test('name an actor that throws, its time and its line', async (context) => {
    needCarrier(context);
    const { status, stderr } = await withPlugin("if (packet.sequence === 4) throw new Error('no more');");
    expect(stderr).toBe(`error: viewer failed at 0.51 s of virtual time: no more (ticker.js:${ON_DATA_LINE})\n`);
    expect(status).toBe(1);
  });

  test('stop at one instant on Ctrl-C', async (context) => {
    needCarrier(context);
    const run = startLayercast(['run', scenarioFile(smallSession('100h')), '--json', ...flags]);
    await eventually(() => run.output.stderr).toMatch(/[1-9][\d.]* of 360000 s/);
    run.child.kill('SIGINT');
    const { status, stdout } = await run.exited;
    const { complete, duration, receivers } = JSON.parse(stdout);
    expect({ status, complete }).toEqual({ status: 1, complete: false });
    const packetsOf = (rows) => rows.map(({ packets }) => packets);
    expect(packetsOf(receivers)).toEqual(packetsOf(simulate(smallSession(`${duration}s`)).summary.receivers));
  });

  test('meet at one time for a pause, though leaves were ahead, and go on to the same end', async (context) => {
    const scenario = loadScenario(smallSession(carrier === 'NATS' ? '200s' : '3000s'));
    const { handle, ended } =
      carrier === 'NATS'
        ? conductHere((await startNats(context)).url, scenario, { regions: 2 })
        : conductOnThreads(scenario, { regions: 2 });
    await eventually(() => handle.now, { interval: 1 }).toBeGreaterThan(0);
    handle.pause();
    const held = await handle.snapshot();
    handle.resume();
    const fingerprints = ({ nodes, links }) => [...nodes, ...links].map(({ fingerprint }) => fingerprint);
    const asLong = loadScenario(smallSession(`${held.time / SECOND}s`));
    expect(fingerprints(held)).toEqual(fingerprints(runToEnd(asLong.network)));
    expect((await ended).records).toEqual(runToEnd(scenario.network));
  });

  test('serve the API', async (context) => {
    needCarrier(context);
    const { summary } = await runScenario(smallSession('5s'), { workers: 2, nats: carrier === 'NATS' });
    expect(summary).toMatchObject({ digest: simulate(smallSession('5s')).summary.digest, run: { workers: 2 } });
  });
});

test("regions that are started by hand send a group's packets on its subject, and spare ones wait", async (context) => {
  const { url } = await startNats(context);
  const run = planRun({ ...TICKER_SCENARIO, sessions: [{ protocol: 'rlm', sender: 'source', receivers: ['viewer'] }] });
  const baseLayer = (await plainClient(url)).subscribe(`layercast.${run.id}.group.0.1`, { callback() {} });
  const workers = [0, 1, 2].map((shard) => run.worker(url, 'region', ['--shard', `${shard}`]));
  const conductor = run.conductor(url, ['--no-spawn', '--workers', '3']);
  await run.expectSameResult(conductor, ...workers);
  expect(conductor.output.stderr).toContain('runs as 2 regions, not 3');
  // 32 kb/s for 2 s.
  expect(baseLayer.getReceived()).toBeGreaterThanOrEqual(6);
});

test('a thread that a plug-in ends is named', async () => {
  const cwd = folderWith({ 'ticker.js': tickerPlugin('process.exit(7);'), 'net.json': TICKER_SCENARIO });
  const { status, stderr } = await layercast(['run', 'net.json', '--plugin', 'ticker.js', '--workers', '2'], { cwd });
  expect({ status, stderr }).toEqual({ status: 1, stderr: 'error: the thread of region-1 ended with status 7\n' });
});

test('a timer with next to no delay is named, and does not hang the run', async () => {
  const spin = 'const timer = host.timer(() => timer.start(1)); timer.start(1);';
  const cwd = folderWith({ 'ticker.js': tickerPlugin(spin), 'net.json': TICKER_SCENARIO });
  const { status, stderr } = await layercast(['run', 'net.json', '--plugin', 'ticker.js'], { cwd });
  expect(stderr).toMatch(/^error: viewer failed at 0\.11\d* s .* a timer keeps restarting/);
  expect(status).toBe(1);
});

test.each([
  [['--workers', '0'], '"0" is not a count of workers'],
  [['--workers', 'two'], 'a whole number from 1 to 1024'],
  [['--nats', '--workers', '2', '--shards', 'router=2'], 'give one of them'],
])('%s is refused', async (flags, message) => {
  const { status, stderr } = await layercast(['run', 'demo', ...flags]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
});

test('the API refuses threads for a protocol that has no file', async () => {
  await expect(runScenario('demo', { workers: 2, protocols: [{}] })).rejects.toThrow('name that in "plugins"');
});
