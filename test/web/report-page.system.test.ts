import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { renderReport } from '../../web/report.ts';
import { litStates, openPage, readings, scrubTo } from '../support/browser.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';
import { simulate } from '../support/simulate.ts';
import { stepsOf } from '../support/steps.ts';
import { eventually } from '../support/waiting.ts';

const MARKUP = '</script><img src=x onerror=alert(1)>';

function scenario(session, more = {}) {
  return {
    name: 'trial',
    duration: '30s',
    routers: ['core', 'edge'],
    hosts: [
      { name: 'source', count: 2 },
      { name: 'viewer', count: 2 },
    ],
    links: [
      { from: 'source', to: 'core', bandwidth: '10Mbps', delay: '10ms' },
      { from: 'core', to: 'edge', bandwidth: '500kbps', delay: '10ms', queue: { limit: 10 } },
      { from: 'edge', to: 'viewer', bandwidth: '10Mbps', delay: '10ms' },
    ],
    sessions: [{ sender: 'source-1', receivers: ['viewer'], ...session }],
    ...more,
  };
}

async function openReport(context, source, options) {
  const results = simulate(source);
  const file = join(scratchFolder(), 'report.html');
  writeFileSync(file, renderReport(results));
  return { ...results, page: await openPage(context, file, options) };
}

function recordOf({ network, records }, host) {
  return records.nodes[network.nodes.findIndex(({ name }) => name === host)].receivers[0];
}

describe("each protocol's report", () => {
  // udp carries an outside program's packets, so it has nothing to show by itself.
  test.for(BUILT_IN_PROTOCOLS.filter(({ name }) => name !== 'udp'))(
    "$name: shows a picked receiver's state and plots, and fits a phone",
    async ({ name, machines, plots = {} }, context) => {
      // Of TCP's variants only BBR has a machine.
      const session = { protocol: name, params: { cbr: { rate: '200kbps' }, tcp: { variant: 'bbr' } }[name] };
      const { page, ...results } = await openReport(context, scenario(session));
      await page.locator('#outcome').getByRole('button', { name: 'viewer-2' }).click();
      await page.getByRole('heading', { name: 'Inside viewer-2' }).waitFor();
      await scrubTo(page, 20);
      const step = stepsOf(recordOf(results, 'viewer-2')).findLast(({ time }) => time <= 20e9);
      expect(step === undefined).toBe(machines?.receiver === undefined);
      await eventually(() => litStates(page)).toEqual(step?.active ?? []);
      expect((await page.locator('#protocol figure').count()) > 0).toBe(Object.keys(plots).length > 0);

      await page.getByRole('button', { name: 'Its sender' }).click();
      await page.getByRole('heading', { name: 'Inside source-1' }).waitFor();
      expect((await litStates(page)).length > 0).toBe(machines?.sender !== undefined);

      if (name === 'simulcast')
        expect(await page.getByRole('combobox', { name: 'Machine' }).inputValue()).toBe('viewer-2');

      await page.setViewportSize({ width: 360, height: 700 });
      await eventually(() => page.evaluate('document.documentElement.scrollWidth')).toBe(360);
      expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
    },
  );
});

test('scrubbing to a failed RLM join experiment lights state D, and the charts show why', async (context) => {
  // Four layers need 480 kb/s, and the phone's path has 300.
  const { page, ...results } = await openReport(context, 'demo');
  const steps = stepsOf(recordOf(results, 'phone'));
  const failure = steps.find(({ guard, context: after }) => guard === 'ownExperimentIsHighest' && after.level === 3);
  const failedAt = Math.ceil(failure.time / 1e6) / 1000;
  const picker = page.getByRole('combobox', { name: 'Receiver' });
  await picker.selectOption({ label: 'laptop' });
  await picker.selectOption({ label: 'phone' });

  await scrubTo(page, (failedAt - 0.01).toFixed(3).replace(/\.?0+$/, ''));
  await eventually(() => readings(page, 'Level: phone')).toEqual(['4', '3']);
  expect(await litStates(page)).toEqual(['S']);

  await scrubTo(page, failedAt);
  await eventually(() => litStates(page)).toEqual(['D']);
  expect(await readings(page, 'Level: phone')).toEqual(['3', '3']);
  expect(await page.locator('.step-cause').textContent()).toMatch(/S → D.*loss.*ownExperimentIsHighest.*dropLayer/);
  expect(await page.locator('.statechart text.taken').allTextContents()).toEqual(['loss', '[ownExperimentIsHighest]']);
  expect(await page.locator('.context mark').first().getAttribute('title')).toBe('was 4');

  await page.getByRole('button', { name: 'State S', exact: true }).click();
  await eventually(() => page.locator('.step-cause').textContent()).toMatch(/D → S.*after detectionTimer/);

  // Half way along a chart is half way through the run.
  await page.getByRole('figure', { name: 'Rate: phone' }).locator('.surface').click();
  await eventually(async () => Number(await page.getByRole('slider').inputValue())).toBeCloseTo(150, -0.5);
});

test("the charts read out what a link's arithmetic gives, and mark the scenario's events", async (context) => {
  const events = [{ at: '10s', link: { from: 'core', to: 'edge' }, set: { bandwidth: '200kbps' } }];
  const source = scenario(
    { protocol: 'cbr', params: { rate: '400kbps' } },
    { events, record: { interval: '2s' }, duration: '31s' },
  );
  const { page } = await openReport(context, source);
  await scrubTo(page, 5);
  await eventually(() => readings(page, 'Rate: viewer-1')).toEqual(['400 kb/s', '500 kb/s']);
  // Three delays of 10 ms, and 8,000 bits at 500 kb/s and twice at 10 Mb/s.
  expect(await readings(page, 'One-way delay: viewer-1')).toEqual(['47.6 ms']);
  expect(await page.locator('.bundle text').allTextContents()).toContain('80% of 500\u00a0kb/s');

  // The last bin is half as wide as the others.
  for (const time of [21, 30.5]) {
    await scrubTo(page, time);
    await eventually(() => page.locator('.clock').textContent()).toContain(time);
    expect(await readings(page, 'Rate: viewer-1')).toEqual(['200 kb/s', '200 kb/s']);
    expect(await readings(page, 'Loss: viewer-1')).toEqual(['50%']);
    expect(await readings(page, 'Drops and marks: core → edge')).toEqual(['25 packets/s']);
    // Ten packets of 40 ms each, less the part of one that had gone when this one came.
    const waits = (await readings(page, 'Queue delay: core → edge')).map(parseFloat);
    expect(waits.map((wait) => wait >= 380 && wait <= 400)).toEqual([true, true]);
  }
  await page.getByRole('list', { name: 'Scenario events' }).getByRole('button').click();
  await eventually(() => page.getByRole('slider').inputValue()).toBe('10');
});

test("a classifier's guesses stand beside the true causes", async (context) => {
  // HALM takes every loss for congestion.
  const lossy = scenario({ protocol: 'halm' });
  lossy.links[2].loss = { rate: '0.5%' };
  const { page } = await openReport(context, { ...lossy, duration: '120s' });
  const valueOf = (name) => page.locator('.figure-list div', { hasText: name }).locator('dd').textContent();
  expect(await valueOf('Queue drops taken for congestion')).toBe('100%');
  expect(await valueOf('Channel losses taken for wireless')).toBe('0%');
});

test('a crowd shows by group, with a way down to any one receiver', async (context) => {
  const hosts = [
    { name: 'source', count: 1 },
    { name: 'viewer', count: 1000 },
  ];
  const { page } = await openReport(context, scenario({ protocol: 'rlm' }, { hosts, duration: '5s' }));
  await page.locator('#outcome').getByRole('button', { name: 'viewer', exact: true }).click();
  await page.getByText('1–12 of 1,000').waitFor();
  expect(await page.locator('.place > text').allTextContents()).toEqual(['core', 'edge', 'source-1', 'viewer ×1,000']);
  expect(await page.locator('#over-time .band').count()).toBe(4);

  await page.getByRole('searchbox', { name: 'Find a receiver' }).fill('viewer-777');
  await page.getByRole('heading', { name: 'Inside viewer-777' }).waitFor();
  expect(await litStates(page)).toEqual(['S']);
  expect(await page.locator('#inspector .note').textContent()).toContain('record: { detail: [viewer-777] }');
});

test('a crowded network is drawn whole, with its unused links', async (context) => {
  const source = scenario({ protocol: 'cbr', params: { rate: '8kbps' } }, { duration: '2s' });
  const spares = Array.from({ length: 20 }, (_, index) => `spare${index}`);
  source.routers.push(...spares);
  source.links.push(...spares.map((to) => ({ from: 'core', to, bandwidth: '1Mbps', delay: '1ms' })));
  const { page } = await openReport(context, source);
  await eventually(() => page.locator('.place.router').count()).toBe(22);
  expect(await page.locator('.bundle').count()).toBeGreaterThan(22);
});

test('names that look like markup stay text, in the page and in a saved chart', async (context) => {
  const { page } = await openReport(context, {
    name: MARKUP,
    duration: '5s',
    hosts: ['source', MARKUP],
    links: [{ name: MARKUP, from: 'source', to: MARKUP, bandwidth: '1Mbps', delay: '10ms' }],
    sessions: [{ name: MARKUP, protocol: 'rlm', sender: 'source', receivers: [MARKUP] }],
    events: [{ at: '2s', link: MARKUP, set: { delay: '20ms' } }],
  });
  expect(await page.locator('h1').textContent()).toBe(MARKUP);
  expect(await page.title()).toBe(`${MARKUP} · Layercast`);
  expect(await page.locator('#inspector h2').textContent()).toBe(`Inside ${MARKUP}`);
  expect(await page.locator('img').count()).toBe(0);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save as SVG: Rate received' }).click(),
  ]);
  const file = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(file);
  await page.goto(`file://${file}`);
  expect(await page.locator('text').allTextContents()).toEqual(
    expect.arrayContaining([MARKUP, 'Rate received (kb/s)', '2 s']),
  );
  expect(await page.locator('img, parsererror').count()).toBe(0);
  // It takes its colours along.
  expect(readFileSync(file, 'utf8')).toMatch(/<path stroke="#0072b2"[^>]* d="M[^"]*L/);
});

test("a video run shows each frame's PSNR, the freeze of an outage, sample frames and the film", async (context) => {
  needProgram(context, 'ffmpeg');
  const link = { from: 'edge', to: 'viewer-2' };
  const events = [
    { at: '3s', link, set: { up: false } },
    { at: '5s', link, set: { up: true } },
  ];
  const session = {
    protocol: 'rlm',
    params: { layers: ['64kbps'] },
    video: { width: 96, length: '2s', receivers: ['viewer'] },
  };
  const out = scratchFolder();
  const file = scenarioFile(scenario(session, { events, duration: '10s' }));
  const { stdout, stderr } = await layercast(['run', file, '--json', '--out', out]);
  expect(stdout, stderr).not.toBe('');
  const page = await openPage(context, join(out, 'report.html'));
  const picture = page.locator('#picture');
  await picture.getByRole('heading', { name: 'Picture at viewer-1' }).waitFor();
  expect(await picture.locator('.freeze').count()).toBe(0);
  expect(await picture.locator('figcaption').innerText()).not.toMatch(/–|no picture/);
  expect(await picture.locator('.caption').textContent()).toContain('one frame’s luma PSNR');
  expect(await page.locator('.lede').textContent()).toMatch(/^viewer-2 was frozen for/);

  await picture.getByRole('combobox').selectOption({ label: 'viewer-2' });
  await eventually(() => picture.locator('.freeze').count()).toBe(1);
  const film = fileURLToPath(await picture.getByRole('link').evaluate(({ href }) => href));
  expect(film).toContain('viewer-2');
  expect(existsSync(film)).toBe(true);
  const widths = () =>
    picture.locator('img').evaluateAll((images) => [...new Set(images.map((one) => one.naturalWidth))]);
  await eventually(widths).toEqual([96]);

  await picture.getByRole('button', { name: 'worst' }).click();
  const rows = readFileSync(film.replace(/\w+$/, 'csv'), 'utf8').trim().split('\n').slice(1);
  const worst = Math.min(...rows.map((row) => Number(row.split(',')[2])));
  await eventually(async () => parseFloat(await readings(page, 'PSNR of each frame: viewer-2'))).toBeCloseTo(
    worst,
    0.9,
  );
});
