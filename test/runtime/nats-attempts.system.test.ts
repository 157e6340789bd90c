// A lost process costs a run an attempt, and changes nothing in its result. All are real processes.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { AttemptCounter } from '../../runtime/nats/conductor/attempt-counter.ts';
import { openPage, scrubTo } from '../support/browser.ts';
import { layercast, oneProcessSummary, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { logged, notLogLines, packetsFlow, pidOf, plainClient, planRun, smallSession } from '../support/nats-run.ts';
import { startNats } from '../support/nats.ts';
import { folderWith, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';
import { needProgram } from '../support/programs.ts';
import { eventually, until } from '../support/waiting.ts';
import { control } from '../support/watched-run.ts';
import { filmOverLink, smallFilm } from '../support/video.ts';

const SCENARIO = smallSession('30s');
/** The run is paced, so that it is still under way when the test strikes, until `hurry`. */
const WATCHED = ['--live', '--speed', '2'];
const REGIONS = ['--workers', '2'];
const OUTSIDE = ['--no-spawn', ...REGIONS];
const PLATFORM = { env: { LAYERCAST_REPLACEABLE: '1' } };

const addressOf = async ({ output }, label) =>
  (await until(() => new RegExp(`${label} +http(://\\S+/)`).exec(output.stderr)))[1];
const attemptsOf = async ({ exited }) => JSON.parse((await exited).stdout).run.attempts;
const region = (run, url, shard, flags = [], options?) =>
  run.worker(url, 'region', ['--shard', `${shard}`, ...flags], options);
const regions = (run, url, flags?, options?) => [0, 1].map((shard) => region(run, url, shard, flags, options));

async function hurry(conductor) {
  await control(`http${await addressOf(conductor, 'Live view')}`, { action: 'speed', speed: 'max' });
}

describe('workers that the conductor started', () => {
  test.for([
    ['sender-0', 'SIGKILL', []],
    ['receiver-0', 'SIGKILL', []],
    ['router-0', 'SIGTERM', []],
    ['linkshaper-0', 'SIGKILL', []],
    ['region-1', 'SIGKILL', REGIONS],
    ['region-0', 'SIGSTOP', [...REGIONS, '--silence-timeout', '4s']],
  ])('%s is started again after %s', async ([name, signal, flags], context) => {
    const { url } = await startNats(context);
    const run = planRun(SCENARIO);
    const conductor = run.conductor(url, [...WATCHED, ...flags]);
    await packetsFlow(url, run.id);
    process.kill(await pidOf(conductor, name), signal);
    await logged(conductor, 'the run starts over');
    await hurry(conductor);
    await run.expectSameResult(conductor);
    expect(await attemptsOf(conductor)).toBe(2);
    const warnings = notLogLines((await conductor.exited).stderr).filter((line) => !line.startsWith('Live view'));
    expect(warnings).toEqual([expect.stringMatching(`^warning: .*${name}.*; the run starts over, attempt 2 of 3$`)]);
  });

  async function runTicker(context, onData) {
    needProgram(context, 'nats-server');
    const cwd = folderWith({ 'ticker.ts': tickerPlugin(onData), 'net.json': TICKER_SCENARIO });
    const { status, stderr } = await layercast(['run', 'net.json', '--plugin', 'ticker.ts', '--nats', ...REGIONS], {
      cwd,
    });
    return [status, ...notLogLines(stderr)];
  }

  test('one that always dies ends the run with its name, after the last attempt', async (context) => {
    expect(await runTicker(context, "if (packet.sequence === 5) process.kill(process.pid, 'SIGKILL');")).toEqual([
      1,
      expect.stringMatching(/region-\d was killed by SIGKILL; the run starts over, attempt 2 of 3/),
      expect.stringMatching(/attempt 3 of 3/),
      expect.stringMatching(/^error: region-\d was killed by SIGKILL; that was the last of 3 attempts$/),
    ]);
  });

  test("an actor's error is not tried again", async (context) => {
    expect(await runTicker(context, "throw new Error('no thanks');")).toEqual([
      1,
      expect.stringContaining('no thanks'),
    ]);
  });

  test('a run with outside programs is not tried again', async (context) => {
    const { url } = await startNats(context);
    const sessions = [{ protocol: 'udp', sender: 'source', receivers: ['viewer'], params: { inputPort: 0 } }];
    const run = planRun({ ...TICKER_SCENARIO, duration: '10min', sessions });
    const conductor = run.conductor(url, ['--realtime', '--attempts', '5', ...REGIONS]);
    await logged(conductor, '"running"');
    process.kill(await pidOf(conductor, 'region-0'), 'SIGKILL');
    const { status, stderr } = await conductor.exited;
    expect(stderr).toMatch(/warning: --attempts: it has no effect[^]*error: region-0 was killed by SIGKILL\n$/);
    expect(status).toBe(1);
  });
});

describe('workers that were started elsewhere', () => {
  test('the capture, the inspector and the live view start over with a replacement', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(SCENARIO);
    const [out, alone] = [join(scratchFolder(), 'out'), join(scratchFolder(), 'out')];
    const capture = ['--pcap', 'core:edge'];
    const conductor = run.conductor(url, [...OUTSIDE, ...WATCHED, ...capture, '--inspect', 'viewer-1', '--out', out]);
    const page = await openPage(context, `http${await addressOf(conductor, 'Live view')}`);
    const socket = new WebSocket(`ws${await addressOf(conductor, 'Inspector')}`);
    const heard = [];
    socket.on('message', (text) => heard.push(JSON.parse(text).type));
    onTestFinished(() => socket.terminate());
    await once(socket, 'open');
    const [survivor, victim] = regions(run, url);
    const clock = async () => parseFloat(await page.locator('.clock').textContent());
    await eventually(clock).toBeGreaterThan(2);
    await scrubTo(page, 1);

    victim.child.kill('SIGTERM');
    expect((await victim.exited).status).toBe(143);
    await eventually(clock).toBe(0);
    expect(await page.getByRole('alert').textContent()).toMatch(/attempt 2 of 3.*region-1 got SIGTERM/);
    await hurry(conductor);
    await run.expectSameResult(conductor, survivor, region(run, url, 1));
    await eventually(clock).toBe(30);

    await oneProcessSummary(scenarioFile(SCENARIO), ...capture, '--out', alone);
    const [retried, direct] = [out, alone].map((folder) => readFileSync(join(folder, 'core-to-edge.pcap')));
    expect(retried.equals(direct)).toBe(true);
    const landmarks = heard.filter((type) => /actor|restart/.test(type));
    expect(landmarks).toEqual(['@xstate.actor', 'layercast.restart', '@xstate.actor']);
  });

  test("a killed worker's replacement is taken in, and the survivor's plug-in begins afresh", async (context) => {
    const { url } = await startNats(context);
    // The sender counts in its module, so a count that went on would change the packets' sizes.
    const source = tickerPlugin().replace('host.sendData(1, 1000)', 'host.sendData(1, 500 + sent++)');
    const cwd = folderWith({
      'ticker.ts': `let sent = 0;\n${source}`,
      'net.json': { ...TICKER_SCENARIO, duration: '30s' },
    });
    const [file, plugin] = [join(cwd, 'net.json'), ['--plugin', join(cwd, 'ticker.ts')]];
    const run = planRun({ ...TICKER_SCENARIO, duration: '30s' });
    const conductor = run.conductor(url, ['--no-spawn', ...WATCHED, ...plugin]);
    const [sender, receiver, ...others] = run.workers(url, plugin);
    await packetsFlow(url, run.id);
    receiver.child.kill('SIGKILL');
    const replacement = run.worker(url, 'receiver', plugin);
    await logged(conductor, 'the run starts over');
    await hurry(conductor);
    for (const { exited } of [conductor, sender, replacement, ...others]) expect((await exited).status).toBe(0);
    const { digest } = await oneProcessSummary(file, ...plugin);
    expect(JSON.parse(conductor.output.stdout)).toMatchObject({ digest, run: { attempts: 2 } });
  });

  test('a worker that comes back after it was replaced is a spare, and no twin', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(SCENARIO);
    const conductor = run.conductor(url, [...OUTSIDE, ...WATCHED]);
    const [survivor, sleeper] = regions(run, url);
    await packetsFlow(url, run.id);
    sleeper.child.kill('SIGSTOP');
    const replacement = region(run, url, 1);
    await logged(replacement, '"ready"');
    sleeper.child.kill('SIGCONT');
    await logged(sleeper, 'waiting for the conductor again');
    await sleep(1500);
    await hurry(conductor);
    await run.expectSameResult(conductor, survivor, replacement, sleeper);
    expect(await attemptsOf(conductor)).toBe(2);
  });

  test('workers wait for a conductor that encodes for longer than their start timeout', async (context) => {
    const { url } = await startNats(context);
    const folder = scratchFolder();
    const gate = join(folder, 'go');
    const slowly = `#!/bin/sh\nuntil [ -e "${gate}" ] || [ ! -e "$0" ]; do sleep 0.1; done\nexec "${needProgram(context, 'ffmpeg')}" "$@"\n`;
    writeFileSync(join(folder, 'ffmpeg'), slowly, { mode: 0o755 });
    const run = planRun(filmOverLink(smallFilm({ length: '1s' }), {}, { duration: '1s' }));
    const env = { PATH: `${folder}${delimiter}${process.env.PATH}`, LAYERCAST_CACHE: scratchFolder() };
    const conductor = run.conductor(url, ['--no-spawn', '--workers', '1'], { env });
    await (await plainClient(url)).subscribe(`layercast.${run.id}.workers`, { max: 1, callback() {} }).closed;
    const worker = region(run, url, 0, [], { env: { LAYERCAST_START_TIMEOUT: '3s' } });
    await logged(worker, 'waiting for the conductor');
    await sleep(4000);
    expect(conductor.output.stderr).not.toContain('waiting for the workers');
    writeFileSync(gate, '');
    for (const { status, stderr } of [await worker.exited, await conductor.exited]) expect(status, stderr).toBe(0);
  });
});

describe('on a platform that replaces processes', () => {
  test('a conductor that is evicted, and one that is killed, each cost an attempt', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(SCENARIO);
    const out = join(scratchFolder(), 'out');
    const workers = regions(run, url, [], PLATFORM);
    const first = run.conductor(url, [...OUTSIDE, '--realtime', '--out', out], PLATFORM);
    await packetsFlow(url, run.id);
    // As on Kubernetes, the successor is there before the first has gone.
    const second = run.conductor(url, [...OUTSIDE, '--realtime'], PLATFORM);
    await logged(second, 'waiting for the workers');
    await sleep(700);
    first.child.kill('SIGTERM');
    expect((await first.exited).status).toBe(143);
    expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).complete).toBe(false);
    await logged(second, '"attempt":2,"msg":"running"');
    second.child.kill('SIGKILL');
    const third = run.conductor(url, OUTSIDE, PLATFORM);
    await run.expectSameResult(third, ...workers);
    expect(await attemptsOf(third)).toBe(3);
  });

  test('a conductor with no attempt left ends the run, and its workers exit with 0', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(SCENARIO);
    const flags = ['--no-spawn', '--workers', '1', '--realtime', '--attempts', '1'];
    const [worker, first] = [region(run, url, 0, [], PLATFORM), run.conductor(url, flags, PLATFORM)];
    await logged(first, '"running"');
    first.child.kill('SIGTERM');
    const stderr = expect.stringMatching(/error: the conductor was lost .*no attempt is left/);
    expect(await run.conductor(url, flags, PLATFORM).exited).toMatchObject({ status: 1, stderr });
    expect(await worker.exited).toMatchObject({ status: 0, stderr });
  });

  test('workers hear of a scenario that cannot be read, and exit with 0', async (context) => {
    const { url } = await startNats(context);
    const worker = startLayercast(['serve', 'region', '--nats-url', url, '--run', 'typo'], PLATFORM);
    await logged(worker, 'waiting for the conductor');
    const flags = ['--nats-url', url, '--run', 'typo', '--no-spawn', '--workers', '1', '--set', 'duration=soon'];
    expect((await layercast(['run', 'demo', ...flags], PLATFORM)).status).toBe(2);
    expect(await worker.exited).toMatchObject({ status: 0, stderr: expect.stringContaining('duration') });
  });
});

test('workers that are lost together cost one attempt, and a replacement that is lost costs another', () => {
  const attempts = new AttemptCounter(3);
  const lose = (address, begun) => attempts.after({ addresses: [address], reason: 'gone' }, begun)?.attempt;
  expect([lose(1, true), lose(2, false), lose(3, false), lose(2, false), lose(2, false)]).toEqual([
    2,
    2,
    2,
    3,
    undefined,
  ]);
});
