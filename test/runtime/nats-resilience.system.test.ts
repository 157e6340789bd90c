// What a run over NATS must survive. The server, the conductor and each worker are real processes.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { RandomStream } from '../../core/random.ts';
import { MANY_NODES } from '../../runtime/nats/timeouts.ts';
import { ROLES } from '../../scenario/placement/shards.ts';
import { scenarioFile } from '../support/cli.ts';
import { logged, packetsFlow, plainClient, planRun, smallSession } from '../support/nats-run.ts';
import { startNats, startNatsProcess } from '../support/nats.ts';

const LAST_WORDS = 'the results are in';
const expectMidRun = (conductor) => expect(conductor.output.stderr).not.toContain(LAST_WORDS);

test('the workers may start first, then the conductor, and the server last', async (context) => {
  const { url, port, stop } = await startNatsProcess(context);
  await stop();
  const run = planRun(smallSession('4s'));
  const workers = run.workers(url);
  for (const worker of workers) await logged(worker, 'waiting for the NATS server');
  const conductor = run.conductor(url, ['--no-spawn']);
  await logged(conductor, 'waiting for the NATS server');
  await startNatsProcess(context, { port });
  await run.expectSameResult(conductor, ...workers);
});

test('one worker may wait for the conductor, and the conductor for the rest', async (context) => {
  const { url } = await startNats(context);
  const run = planRun(smallSession('4s'));
  const early = run.worker(url, 'receiver');
  await logged(early, 'waiting for the conductor');
  const conductor = run.conductor(url, ['--no-spawn']);
  await logged(early, '"ready"');
  const late = ['linkshaper', 'router', 'sender'].map((role) => run.worker(url, role));
  await run.expectSameResult(conductor, early, ...late);
});

test('a worker that is paused for 5 s changes nothing', async (context) => {
  const { url } = await startNats(context);
  const run = planRun(smallSession('20s'));
  const [conductor, workers] = [run.conductor(url, ['--no-spawn']), run.workers(url)];
  const { child } = workers[ROLES.indexOf('linkshaper')];
  await packetsFlow(url, run.id);
  child.kill('SIGSTOP');
  await sleep(5000);
  expectMidRun(conductor);
  child.kill('SIGCONT');
  await run.expectSameResult(conductor, ...workers);
  // Were the line reworded, expectMidRun could not fail.
  expect(conductor.output.stderr).toContain(LAST_WORDS);
});

test('in a large run, neither a worker nor the conductor is taken for dead during one long step', async (context) => {
  const { url } = await startNats(context);
  const scenario = smallSession('20s');
  scenario.hosts.push({ name: 'idle', count: MANY_NODES });
  scenario.links.push({ from: 'core', to: 'idle', bandwidth: '1Mbps', delay: '40ms' });
  // On a signal, the main thread stands still for longer than anyone waits for a heartbeat.
  const step = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8000)`;
  const env = {
    LAYERCAST_SILENCE_TIMEOUT: '5s',
    NODE_OPTIONS: `--require ${scenarioFile(`process.on('SIGUSR2', () => ${step})`, 'step.cjs')}`,
  };
  const run = planRun(scenario);
  const conductor = run.conductor(url, ['--no-spawn'], { env });
  const workers = ROLES.map((role) => run.worker(url, role, [], { env }));
  await packetsFlow(url, run.id);
  workers[0].child.kill('SIGUSR2');
  await sleep(7000);
  expectMidRun(conductor);
  conductor.child.kill('SIGUSR2');
  await run.expectSameResult(conductor, ...workers);
});

test('a server that is away for longer than a worker may be silent costs no attempt', async (context) => {
  const { url, port, stop } = await startNatsProcess(context);
  const run = planRun(smallSession('20s'));
  const conductor = run.conductor(url, ['--silence-timeout', '4s', '--attempts', '1']);
  await packetsFlow(url, run.id);
  await stop();
  await logged(conductor, 'lost NATS');
  await sleep(5500);
  expectMidRun(conductor);
  await startNatsProcess(context, { port });
  await run.expectSameResult(conductor);
});

test('two runs on one server do not meet', async (context) => {
  const { url } = await startNats(context);
  const runs = [1, 2].map((seed) => planRun(smallSession('10s', seed)));
  // Each lacks one worker until both are ready, so that they run at the same time.
  const pools = runs.map((run) => [
    run.conductor(url, ['--no-spawn']),
    ...['sender', 'router', 'linkshaper'].map((role) => run.worker(url, role)),
  ]);
  for (const worker of pools.flatMap((pool) => pool.slice(1))) await logged(worker, '"ready"');
  await Promise.all(runs.map((run, index) => run.expectSameResult(...pools[index], run.worker(url, 'receiver'))));
});

test('a cluster of three servers gives the same result, though one of them is lost', async (context) => {
  const cluster = (routes) => ({ config: `cluster { name: three, listen: "127.0.0.1:-1", routes: [${routes}] }` });
  const seed = await startNatsProcess(context, cluster(''));
  const joining = cluster(`"nats://127.0.0.1:${seed.routePort}"`);
  const [second, third] = [await startNatsProcess(context, joining), await startNatsProcess(context, joining)];
  const run = planRun(smallSession('20s'));
  const conductor = run.conductor(`${seed.url},${second.url}`, ['--no-spawn']);
  const workers = [seed, second, third, second].map(({ url }, index) => run.worker(url, ROLES[index]));
  await packetsFlow(seed.url, run.id);
  await third.stop();
  await logged(workers[2], 'reconnected to NATS');
  await run.expectSameResult(conductor, ...workers);
});

test("junk on the run's subjects changes nothing", async (context) => {
  const { url } = await startNats(context);
  const run = planRun(smallSession('10s'));
  const client = await plainClient(url);
  const random = new RandomStream(1, 'junk');
  const below = (limit) => Math.floor(random.next() * limit);
  const seen = [];
  const subjects = new Set();
  const kinds = [
    () => new Uint8Array(0),
    () => Uint8Array.from({ length: below(300) }, () => below(256)),
    () => JSON.stringify({ type: 'end', failure: 'junk' }),
    (real) => real.subarray(0, below(real.length)),
    (real) => real.map((byte, index) => (index === real.length - 1 ? ~byte : byte)),
    (real) => real,
    () => seen[below(seen.length)],
  ];
  client.subscribe(`layercast.${run.id}.>`, {
    callback(_error, { subject, data }) {
      seen.push(Uint8Array.from(data));
      const junk = kinds[below(kinds.length)](seen.at(-1));
      // Real messages come again, late and on the wrong subjects too.
      for (const target of [subject, [...subjects.add(subject)][below(subjects.size)]]) client.publish(target, junk);
    },
  });
  await client.flush();
  await run.expectSameResult(run.conductor(url));
  expect(seen.length).toBeGreaterThan(1000);
});
