// A run that cannot finish ends every one of its processes, and says who is to blame. All are real processes.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import { ROLES } from '../../scenario/placement/shards.ts';
import { layercast, ROOT, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { logged, notLogLines, packetsFlow, pidOf, plainClient, planRun, smallSession } from '../support/nats-run.ts';
import { startNats, startNatsProcess } from '../support/nats.ts';
import { needProgram } from '../support/programs.ts';
import { simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const ENDLESS = smallSession('600min');
const DEADLINE_MILLISECONDS = 20_000;

const IMPATIENT = ['--silence-timeout', '4s', '--outage-timeout', '3s'];

/** Call at the moment of the fault. */
async function expectAllToFail(processes, message) {
  const fault = performance.now();
  for (const { status, stderr } of await Promise.all(processes.map(({ exited }) => exited))) {
    const lines = notLogLines(stderr).filter((line) => !line.startsWith('warning: '));
    expect(lines).toEqual([expect.stringMatching(message)]);
    expect(status).toBe(1);
  }
  expect(performance.now() - fault).toBeLessThan(DEADLINE_MILLISECONDS);
}

async function runUnderWay(context, flags = [], forAll = []) {
  const { url, stop } = await startNats(context);
  const run = planRun(ENDLESS);
  // Paced, or it would keep the cores busy while the test starts further processes.
  const conductor = run.conductor(url, ['--no-spawn', '--realtime', ...flags, ...forAll]);
  const workers = run.workers(url, forAll);
  await packetsFlow(url, run.id);
  return { url, stop, run, conductor, workers };
}

/** A stand-in for Node that runs a copy of the built product, with another version, in place of the original. */
function otherRelease(version) {
  const root = scratchFolder();
  for (const name of ['bin', 'dist', 'package.json']) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  for (const name of readdirSync(join(root, 'dist')).filter((file) => file.endsWith('.js'))) {
    const path = join(root, 'dist', name);
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll(`"${manifest.version}"`, `"${version}"`));
  }
  const script = `#!/bin/sh\nshift\nexec "${process.execPath}" "${root}/bin/layercast.js" "$@"\n`;
  writeFileSync(join(root, 'node'), script, { mode: 0o755 });
  return join(root, 'node');
}

function expectIncompleteResults(folder) {
  const summary = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));
  expect(summary.complete).toBe(false);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('</html>');
  // Every worker stopped at one instant: the receivers have what a run of that length gives them.
  const packets = ({ receivers }) => receivers.map((receiver) => receiver.packets);
  expect(packets(summary)).toEqual(packets(simulate(smallSession(`${summary.duration}s`)).summary));
  expect(Math.min(...packets(summary))).toBeGreaterThan(0);
}

describe('with workers that were started elsewhere', () => {
  test('a worker that is killed in the only attempt is named', async (context) => {
    const { conductor, workers } = await runUnderWay(context, ['--attempts', '1'], IMPATIENT);
    workers.splice(ROLES.indexOf('router'), 1)[0].child.kill('SIGKILL');
    await expectAllToFail([conductor, ...workers], /no word from router-0 for 4 s/);
  });

  test('a worker that is not replaced is named at the start deadline', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(ENDLESS);
    const workers = ['0', '1'].map((shard) => run.worker(url, 'region', ['--shard', shard]));
    for (const worker of workers) await logged(worker, 'waiting for the conductor');
    const conductor = run.conductor(url, ['--no-spawn', '--realtime', '--workers', '2', '--start-timeout', '3s']);
    await logged(conductor, '"running"');
    workers[1].child.kill('SIGTERM');
    await expectAllToFail([workers[0]], /region-1 got SIGTERM; then region-1 did not join run "\w+" again within 3 s/);
    expect((await conductor.exited).status).toBe(1);
  });

  test('a conductor that is killed is named', async (context) => {
    const { run, conductor, workers } = await runUnderWay(context, [], IMPATIENT);
    conductor.child.kill('SIGKILL');
    await expectAllToFail(workers, `the conductor of run "${run.id}" has been silent`);
  });

  test('a server that goes for good is named', async (context) => {
    const { url, stop, conductor, workers } = await runUnderWay(context, [], IMPATIENT);
    await stop();
    await expectAllToFail([conductor, ...workers], `the NATS server at ${url}`);
  });

  test('a shard that never comes is named at the start deadline', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(ENDLESS);
    const workers = run.workers(url);
    for (const worker of workers) await logged(worker, 'waiting for the conductor');
    const conductor = run.conductor(url, ['--no-spawn', '--shards', 'receiver=2', '--start-timeout', '4s']);
    await logged(conductor, 'waiting for the workers');
    await expectAllToFail([conductor, ...workers], /error: receiver-1 did not join run "\w+" within 4 s/);
  });

  test('a second conductor is turned away, and a shard that comes twice ends the run', async (context) => {
    const { url, run, conductor, workers } = await runUnderWay(context);
    const second = run.conductor(url, ['--no-spawn']);
    await logged(second, 'waiting for the workers');
    await expectAllToFail([second], `another conductor is using run "${run.id}"`);
    const twin = run.worker(url, 'receiver');
    await logged(twin, 'waiting for the conductor');
    await expectAllToFail([conductor, twin, ...workers], /receiver-0 came twice/);
  });

  test('a worker of another release is named, with both releases', async (context) => {
    const { url } = await startNats(context);
    const run = planRun(ENDLESS);
    const workers = [run.worker(url, 'sender'), run.worker(url, 'router', [], { node: otherRelease('9.9.9') })];
    for (const worker of workers) await logged(worker, 'waiting for the conductor');
    const conductor = run.conductor(url, ['--no-spawn']);
    await logged(conductor, 'waiting for the workers');
    const message = `router-0 .* runs Layercast 9.9.9, and the conductor ${manifest.version}`;
    await expectAllToFail([conductor, ...workers], new RegExp(message));
  });

  test('SIGTERM to a worker in the last attempt leaves results that are marked incomplete', async (context) => {
    const out = join(scratchFolder(), 'out');
    const { conductor, workers } = await runUnderWay(context, ['--out', out, '--attempts', '1']);
    workers[ROLES.indexOf('sender')].child.kill('SIGTERM');
    await expectAllToFail(workers, /sender-0 got SIGTERM/);
    await expectAllToFail([conductor], /marked incomplete/);
    expectIncompleteResults(out);
  });
});

describe('with its own workers and server', () => {
  async function ownRunUnderWay(context) {
    needProgram(context, 'nats-server');
    const out = join(scratchFolder(), 'out');
    const flags = ['--nats', '--run', 'own', '--log-level', 'info', '--out', out, '--attempts', '1'];
    const conductor = startLayercast(['run', scenarioFile(ENDLESS), ...flags]);
    await logged(conductor, '"running"');
    const lines = conductor.output.stderr.split('\n').flatMap((line) => (line.endsWith('}') ? JSON.parse(line) : []));
    const url = lines.find(({ servers }) => servers).servers;
    const environment = readFileSync(`/proc/${await pidOf(conductor, 'router-0')}/environ`, 'utf8');
    const [, token] = /LAYERCAST_NATS_TOKEN=(\w+)/.exec(environment);
    await packetsFlow(url, 'own', token);
    return {
      out,
      conductor,
      url,
      token,
      /** The workers hold the conductor's standard error, so it closes only when the last of them has gone. */
      async expectNothingLeft() {
        await conductor.exited;
        await eventually(() => plainClient(url).catch(String), { timeout: DEADLINE_MILLISECONDS }).toMatch('refused');
      },
    };
  }

  test.for(['SIGINT', 'SIGTERM'])(
    '%s leaves results that are marked incomplete, and no process',
    async (signal, context) => {
      const { out, conductor, expectNothingLeft } = await ownRunUnderWay(context);
      conductor.child.kill(signal);
      await expectAllToFail([conductor], /marked incomplete/);
      expectIncompleteResults(out);
      await expectNothingLeft();
    },
  );

  test('a worker that is killed in the only attempt is named once, and no process is left', async (context) => {
    const { conductor, expectNothingLeft } = await ownRunUnderWay(context);
    process.kill(await pidOf(conductor, 'linkshaper-0'), 'SIGKILL');
    await expectAllToFail([conductor], /linkshaper-0 was killed by SIGKILL/);
    await expectNothingLeft();
  });

  test('a conductor that is killed leaves no process, and its token was on no command line', async (context) => {
    const { url, token, conductor, expectNothingLeft } = await ownRunUnderWay(context);
    await expect(plainClient(url)).rejects.toThrow('Authorization');
    const commandLines = execFileSync('sh', ['-c', 'cat /proc/[0-9]*/cmdline; true'], { stdio: 'pipe' }).toString();
    expect(commandLines).toContain('nats-server.conf');
    expect(commandLines + conductor.output.stderr).not.toContain(token);
    conductor.child.kill('SIGKILL');
    await expectNothingLeft();
    expect(conductor.output.stderr).toContain('the conductor that started this worker is gone');
  });
});

describe('before a run has begun', () => {
  test.for([
    ['run', 'demo'],
    ['serve', 'router', '--run', 'alone', '--start-timeout', '500ms'],
  ])('`%s` gives one message for a server that is not there', async (args, context) => {
    const { url, stop } = await startNatsProcess(context);
    await stop();
    const { status, stderr } = await layercast([...args, '--nats-url', url]);
    expect(notLogLines(stderr)).toEqual([expect.stringContaining(`no NATS server answered at ${url}`)]);
    expect(status).toBe(1);
  });

  test('a worker whose conductor never comes gives up at the start deadline', async (context) => {
    const { url } = await startNats(context);
    const { status, stderr } = await planRun(ENDLESS).worker(url, 'router', ['--start-timeout', '1s']).exited;
    expect(notLogLines(stderr)).toEqual([expect.stringMatching(/no conductor of run "\w+" called within 1 s/)]);
    expect(status).toBe(1);
  });
});
