import { expect, test } from 'vitest';
import { litStates, openPage, readings, scrubTo } from '../support/browser.ts';
import { layercast, scenarioFile } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun, simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';
import { ask, control, startWatchedRun } from '../support/watched-run.ts';

const NAME = '</script><img src=x onerror=alert(1)>';
/** It lasts far longer than a test may, until it is sped up. Most of its viewers are not recorded in detail. */
const SCENARIO = {
  name: NAME,
  duration: '300s',
  routers: ['core'],
  hosts: ['source', { name: 'viewer', count: 40 }],
  links: [
    { from: 'source', to: 'core', bandwidth: '40kbps', delay: '200ms', queue: { limit: 4 } },
    { from: 'core', to: 'viewer', bandwidth: '1Mbps', delay: '200ms' },
  ],
  sessions: [
    { protocol: 'rlm', sender: 'source', receivers: ['viewer'], params: { layers: ['8kbps', '16kbps', '32kbps'] } },
  ],
};

const clockOf = async (page) => parseFloat(await page.locator('.clock').textContent());
const stateOf = (page) => page.getByRole('status').textContent();

test.for([
  ['in one process', []],
  ['on threads', ['--workers', '3']],
  ['over NATS', ['--nats', '--shards', 'receiver=2']],
  ['on regions over NATS', ['--nats', '--workers', '2']],
])('%s, a browser follows, pauses and inspects a run without changing it', async ([, flags], context) => {
  if (flags.includes('--nats')) needProgram(context, 'nats-server');
  const file = scenarioFile(SCENARIO);
  const unwatched = simulate(file).summary;
  const run = await startWatchedRun(file, ['--live', '--live-paused', '--speed', '2', ...flags]);
  const page = await openPage(context, run.live);
  await eventually(() => stateOf(page)).toBe('Paused');
  expect(await clockOf(page)).toBe(0);
  expect(await page.locator('h1').textContent()).toBe(NAME);
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);

  await page.getByRole('searchbox', { name: 'Find a receiver' }).fill('viewer-40');
  await page
    .locator('optgroup[label="Recorded in detail"] option', { hasText: 'viewer-40' })
    .waitFor({ state: 'attached' });
  await page.getByRole('button', { name: 'Resume' }).click();
  await eventually(() => clockOf(page)).toBeGreaterThan(3);
  await page.getByRole('button', { name: 'Pause' }).click();
  await eventually(() => stateOf(page)).toBe('Paused');

  // A page that comes late has the run so far, and both stand still at the same moment.
  const late = await openPage(context, run.live);
  await eventually(async () => (await clockOf(late)) - (await clockOf(page))).toBe(0);
  await scrubTo(late, 1);
  await eventually(() => readings(late, 'Level: viewer-1')).toEqual(['1', '2']);
  await late.close();

  await page.getByRole('combobox', { name: 'Speed' }).selectOption('max');
  await page.getByRole('button', { name: 'Resume' }).click();
  expect(outsideRun(await run.summary())).toEqual(outsideRun(unwatched));

  // The page outlives the server.
  await eventually(() => stateOf(page)).toBe('Ended');
  expect(await clockOf(page)).toBe(300);
  expect(await page.locator('.facts code').getAttribute('title')).toBe(unwatched.digest);
  expect(await litStates(page)).toHaveLength(1);
  expect(await page.locator('.context').textContent()).toContain('joinTimers');
  expect(await page.locator('img').count()).toBe(0);
});

test('the live server takes controls from its own origin only, and explains bad ones', async () => {
  const file = scenarioFile(SCENARIO);
  const { live } = await startWatchedRun(file, ['--live', '--live-paused']);
  const { hostname, port, origin } = new URL(live);
  expect(hostname).toBe('127.0.0.1');
  await control(live, { action: 'pause' });
  const post = (body, headers) => ask(`${live}control`, { body, headers });
  const resume = { action: 'resume' };

  for (const other of ['https://other.example', 'null', 'http://127.0.0.1:1', `${origin}.other.example`]) {
    expect((await post(resume, { origin: other })).status, other).toBe(403);
  }
  // A page whose own name has been pointed at this machine.
  const rebound = { host: `other.example:${port}`, origin: `http://other.example:${port}` };
  expect((await post(resume, rebound)).status).toBe(403);
  expect((await ask(`${live}events`, { headers: { host: rebound.host } })).status).toBe(403);
  expect((await post(resume, { 'content-type': 'text/plain' })).status).toBe(400);

  for (const body of ['{', { action: 'stop' }, { action: 'speed', speed: 0 }, { ...resume, pad: ' '.repeat(9000) }]) {
    expect(await post(body)).toEqual({ status: 400, text: expect.stringContaining('{"action":"pause"}') });
  }
  expect((await post({ action: 'watch', host: 'core' })).text).toContain('no host of that name');
  expect(JSON.parse((await post({ action: 'speed', speed: 3 }, { origin })).text)).toEqual({
    state: 'paused',
    speed: 3,
  });

  const second = await layercast(['run', file, '--live', '--live-port', port]);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/in use.*--live-port/) });
});

test('a flag of the live view without --live is refused', async () => {
  const { status, stderr } = await layercast(['run', 'demo', '--live-paused']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('add --live')]);
});
