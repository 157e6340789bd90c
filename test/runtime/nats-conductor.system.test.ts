import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SECOND } from '../../core/time.ts';
import { readBatch } from '../../runtime/wire/batch.ts';
import { readFrame } from '../../runtime/nats/bus/frame.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { conductHere } from '../support/conduct-here.ts';
import { plainClient, smallSession } from '../support/nats-run.ts';
import { startNats, startNatsProcess } from '../support/nats.ts';
import { runToEnd } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const link = { bandwidth: '10Mbps', delay: '10ms' };

/** Everything that a plain subscriber hears while the scenario runs, and the run's records. */
async function overhear(url, scenario, subject, options?) {
  const client = await plainClient(url);
  const heard = [];
  client.subscribe(subject, { callback: (_error, message) => heard.push(message) });
  await client.flush();
  const { records } = await conductHere(url, scenario, { run: 'trial', ...options }).ended;
  await client.flush();
  return { heard, records };
}

test("a plain subscriber sees a layer's packets, and only those, on that group's subject", async (context) => {
  const { url } = await startNats(context);
  const { heard } = await overhear(url, loadScenario(smallSession('6s')), 'layercast.trial.group.0.1');
  const packets = heard
    .flatMap(({ subject, data }) => readBatch(readFrame(subject, data).body).handovers)
    .map(({ packet }) => packet);
  expect(new Set(packets.map(({ group, size }) => `${group} ${size}`))).toEqual(new Set(['1 1000']));
  // The base layer is 32 kb/s, or four packets a second, and none is missing.
  const sequences = [...new Set(packets.map(({ sequence }) => sequence))];
  expect(Math.abs(sequences.length - 4 * 6)).toBeLessThanOrEqual(3);
  expect(sequences).toEqual(sequences.map((_, index) => sequences[0] + index));
});

test("subjects hold ids, and none of the user's names", async (context) => {
  const { url } = await startNats(context);
  const scenario = loadScenario({
    duration: '1s',
    hosts: ['Zürich', 'b'],
    links: [{ from: 'Zürich', to: 'b', ...link }],
    sessions: [{ name: 'a.b > *', protocol: 'rlm', sender: 'Zürich', receivers: ['b'] }],
  });
  const { heard } = await overhear(url, scenario, '>');
  const known = /^layercast\.trial\.(conductor|workers|end|(sender|receiver|router|linkshaper)\.0|group\.0\.\d)$/;
  expect(heard.length).toBeGreaterThan(10);
  expect(heard.map(({ subject }) => subject).filter((subject) => !known.test(subject))).toEqual([]);
});

test("batches and results go in chunks under the server's payload limit", async (context) => {
  const { url } = await startNatsProcess(context, { config: 'max_payload: 1024' });
  const scenario = loadScenario({
    duration: '1s',
    routers: ['core'],
    hosts: ['source', { name: 'viewer', count: 300 }],
    links: ['source', 'viewer'].map((to) => ({ from: 'core', to, ...link })),
    sessions: [{ protocol: 'cbr', sender: 'source', receivers: ['viewer'], params: { rate: '100kbps' } }],
  });
  const { heard, records } = await overhear(url, scenario, 'layercast.trial.conductor');
  expect(heard.filter(({ data }) => data.length === 1024).length).toBeGreaterThan(100);
  expect(records).toEqual(runToEnd(scenario.network));
});

test('workers skip idle time together, also where no link joins them', async (context) => {
  const { url } = await startNats(context);
  const session = (sender, receiver, start) => ({
    name: sender,
    protocol: 'cbr',
    sender,
    receivers: [receiver],
    start: `${start}s`,
    stop: `${start + 1}s`,
    params: { rate: '80kbps' },
  });
  const scenario = loadScenario({
    duration: '3000s',
    hosts: ['a', 'b', 'c', 'd'],
    links: [
      { from: 'a', to: 'b', ...link },
      { from: 'c', to: 'd', ...link },
    ],
    sessions: [session('a', 'b', 100), session('c', 'd', 2000)],
  });
  const shards = 'sender=2,receiver=2,linkshaper=2';
  const { heard, records } = await overhear(url, scenario, 'layercast.trial.receiver.0', { shards });
  expect(records).toEqual(runToEnd(scenario.network));
  // Without skipping there would be a round for each 10 ms: 300,000.
  expect(heard.length).toBeLessThan(1000);
});

test('pacing, a pause and snapshots change nothing, and a pause holds every worker at one time', async (context) => {
  const { url } = await startNats(context);
  const scenario = loadScenario(smallSession('600s'));
  const { handle, ended } = conductHere(url, scenario, { shards: 'router=2,linkshaper=2', speed: 4 });
  await eventually(() => handle.now).toBeGreaterThan(SECOND);
  await handle.snapshot();
  handle.pause();
  const held = await handle.snapshot();
  await sleep(200);
  expect(await handle.snapshot()).toEqual(held);

  handle.setSpeed(Infinity);
  handle.resume();
  await eventually(() => handle.now).toBeGreaterThan(held.time + 5 * SECOND);
  handle.stop();
  const { records, complete } = await ended;
  expect(complete).toBe(false);
  const fingerprints = ({ nodes, links }) => [...nodes, ...links].map(({ fingerprint }) => fingerprint);
  for (const part of [held, records]) {
    const asLong = loadScenario(smallSession(`${part.time / SECOND}s`));
    expect(fingerprints(part)).toEqual(fingerprints(runToEnd(asLong.network)));
  }
});

test('a snapshot shows a host as watched at once, before the workers have come and during a pause', async (context) => {
  const { url } = await startNats(context);
  const scenario = loadScenario({
    duration: '600s',
    hosts: ['source', { name: 'viewer', count: 80 }],
    links: [{ from: 'source', to: 'viewer', ...link }],
    sessions: [{ protocol: 'rlm', sender: 'source', receivers: ['viewer'] }],
  });
  const { nodes, recording } = scenario.network;
  const [early, late] = nodes.filter(({ id }) => !recording.detailed.has(id));
  const { handle, ended } = conductHere(url, scenario, { speed: 1 });
  const isDetailedOnceWatched = async ({ id }) => {
    handle.command({ type: 'watch', node: id });
    return (await handle.snapshot()).nodes[id].receivers[0].detailed;
  };
  expect(await isDetailedOnceWatched(early)).toBe(true);
  await eventually(() => handle.now).toBeGreaterThan(0);
  handle.pause();
  await handle.snapshot();
  expect(await isDetailedOnceWatched(late)).toBe(true);
  handle.stop();
  await ended;
});

test('a paced run takes at least its own length', async (context) => {
  const { url } = await startNats(context);
  const { wallSeconds } = await conductHere(url, loadScenario(smallSession('2s')), { speed: 1 }).ended;
  expect(wallSeconds).toBeGreaterThanOrEqual(2);
});
