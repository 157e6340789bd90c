import { once } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { createMachine } from 'xstate';
import { openPage } from '../support/browser.ts';
import { layercast, scenarioFile } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';
import { simulate } from '../support/simulate.ts';
import { stepsOf } from '../support/steps.ts';
import { eventually } from '../support/waiting.ts';
import { control, startWatchedRun } from '../support/watched-run.ts';

const SCENARIO = {
  duration: '60s',
  routers: ['core'],
  hosts: ['source', { name: 'viewer', count: 2 }],
  links: [
    { from: 'source', to: 'core', bandwidth: '50kbps', delay: '100ms', queue: { limit: 2 } },
    { from: 'core', to: 'viewer', bandwidth: '1Mbps', delay: '100ms' },
  ],
  sessions: [{ protocol: 'rlm', sender: 'source', receivers: ['viewer'] }],
};
/** The live view holds the run until the client is there. */
const HELD = ['--inspect', 'viewer-2', '--live', '--live-paused', '--speed', 'max'];

const withoutRepeats = (items) => items.filter((item, index) => item !== items[index - 1]);

test.for([
  ['in one process', []],
  ['on threads', ['--workers', '5']],
  ['over NATS', ['--nats']],
  ['on regions over NATS', ['--nats', '--workers', '2']],
])("%s, a WebSocket client gets a receiver's actor, events and snapshots", async ([, flags], context) => {
  if (flags.includes('--nats')) needProgram(context, 'nats-server');
  const file = scenarioFile(SCENARIO);
  const run = await startWatchedRun(file, [...HELD, ...flags]);
  const address = run.inspector.replace('http', 'ws');
  const [refusal] = await once(new WebSocket(address, { origin: 'https://other.example' }), 'error');
  expect(refusal.message).toContain('403');

  const messages = [];
  const client = new WebSocket(address).on('message', (data) => messages.push(JSON.parse(data)));
  await once(client, 'open');
  await Promise.all([once(client, 'close'), control(run.live, { action: 'resume' })]);
  const { summary, records, network } = simulate(file);
  expect((await run.summary()).digest).toBe(summary.digest);

  const ofType = (type) => messages.filter((message) => message.type === `@xstate.${type}`);
  expect(ofType('actor')).toEqual([messages[0]]);
  expect(new Set(messages.map(({ sessionId }) => sessionId))).toEqual(new Set(['viewer-2']));
  expect(Object.keys(createMachine(JSON.parse(messages[0].definition)).states).sort()).toEqual(['D', 'H', 'M', 'S']);
  expect(ofType('event').map(({ event }) => event.type)).toEqual(expect.arrayContaining(['joinTimer', 'loss']));

  const steps = stepsOf(records.nodes[network.nodes.findIndex(({ name }) => name === 'viewer-2')].receivers[0]);
  const states = withoutRepeats(ofType('snapshot').map(({ snapshot }) => snapshot.value));
  expect(states).toEqual(withoutRepeats(steps.map(({ active }) => active[0])));
  expect(states.length).toBeGreaterThan(2);
  expect(ofType('snapshot').at(-1).snapshot.context).toEqual(steps.at(-1).context);
});

test('each inspected host goes by its own name', async () => {
  const run = await startWatchedRun(scenarioFile(SCENARIO), [...HELD, '--inspect', 'viewer-1']);
  const messages = [];
  const client = new WebSocket(run.inspector.replace('http', 'ws'));
  await once(
    client.on('message', (data) => messages.push(JSON.parse(data))),
    'open',
  );
  await Promise.all([once(client, 'close'), control(run.live, { action: 'resume' })]);
  const names = messages.filter(({ type }) => type === '@xstate.actor').map(({ name }) => name);
  expect(names.sort()).toEqual(['viewer-1', 'viewer-2']);
});

test("the inspector's page passes the messages on to its frame", async (context) => {
  const run = await startWatchedRun(scenarioFile(SCENARIO), HELD);
  const standIn = `<body><script>
    addEventListener('message', ({ data }) => document.body.append(data.type + ' '));
    parent.postMessage({ type: '@statelyai.connected' }, '*');
  </script>`;
  const prepare = (page) =>
    page.route('https://stately.ai/inspect', (route) => route.fulfill({ contentType: 'text/html', body: standIn }));
  const page = await openPage(context, run.inspector, { prepare });
  await control(run.live, { action: 'speed', speed: 0.2 });
  await control(run.live, { action: 'resume' });
  const frame = page.frameLocator('iframe').locator('body');
  await eventually(() => frame.innerText()).toMatch(/^@xstate.actor .*@xstate.snapshot/);
});

test.for([
  ['viewer', 'is a group; name one of its hosts, such as "viewer-1"'],
  ['source', 'runs no statechart; try "viewer-1"'],
  ['viwer-2', '"viewer-2"'],
])('--inspect %s is refused, with a host to use', async ([host, advice]) => {
  const { status, stderr } = await layercast(['run', scenarioFile(SCENARIO), '--inspect', host]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
});
