// A run's report, as a way from what a viewer met to its cause.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { renderReport } from '../../web/report.ts';
import { audience, channel, visitsIn } from '../support/audiences.ts';
import { openPage, readings, scrubTo } from '../support/browser.ts';
import { oneCell, stream } from '../support/cells.ts';
import { scenarioFile } from '../support/cli.ts';
import { expectWholeInPdf, PHONE, saveFigure, sharedResults, textOf, textsOf } from '../support/pages.ts';
import { simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';
import { control, startWatchedRun } from '../support/watched-run.ts';

const { cwd } = sharedResults();
const made = new Map();

/** Each scenario runs once. */
async function openReport(context, scenario, options) {
  if (!made.has(scenario)) {
    const [results, file] = [simulate(scenario), join(cwd, `${made.size}.html`)];
    writeFileSync(file, renderReport(results));
    made.set(scenario, { ...results, file });
  }
  const page = await openPage(context, made.get(scenario).file, options);
  await page.locator('#links figure').first().waitFor();
  return { ...made.get(scenario), page };
}

const topOf = async (locator) => (await locator.boundingBox()).y;
const isFocused = (locator) => locator.evaluate((element) => element === document.activeElement);

/** From 20 to 60 s the phone's line carries less than half of the lowest bitrate. */
const STALLS = {
  name: 'stalls',
  duration: '70s',
  warmup: '5s',
  routers: ['edge'],
  hosts: ['server', 'tv', 'phone'],
  links: [
    { from: 'server', to: 'edge', bandwidth: '100Mbps', delay: '10ms' },
    { from: 'edge', to: 'tv', bandwidth: '700kbps', delay: '5ms', queue: { limit: 4 } },
    { name: 'radio', from: 'edge', to: 'phone', bandwidth: '1Mbps', delay: '20ms' },
  ],
  sessions: [
    {
      name: 'film',
      protocol: 'dash',
      sender: 'server',
      receivers: ['tv', 'phone'],
      params: { buffer: '10s', ladder: ['200kbps', '400kbps'] },
    },
  ],
  events: [
    { at: '20s', link: 'radio', set: { bandwidth: '40kbps' } },
    { at: '60s', link: 'radio', set: { bandwidth: '1Mbps' } },
  ],
};

describe('a viewer who stalled', () => {
  test('is the headline, and one click leads to the link that caused it', async (context) => {
    const { page, summary } = await openReport(context, STALLS);
    const stalled = Number(summary.receivers[1].figures.stallSeconds.toPrecision(3));
    expect(await textOf(page.locator('.lede'))).toContain(
      `phone was stalled for ${stalled} s in all, and no other viewer at all.`,
    );
    expect(await textOf(page.locator('.worst-moment'))).toMatch(
      /phone: stalled for .*edge → phone (was full at|could carry only) 40 kb\/s/,
    );
    await page.locator('.worst-moment').getByRole('link', { name: 'edge → phone' }).click();
    await eventually(() => textOf(page.locator('#links h3'))).toContain('edge → phone');
    await eventually(() => topOf(page.locator('#links'))).toBeLessThan(300);
    expect((await readings(page, 'Load: edge → phone'))[1]).toBe('40 kb/s');
    // The cursor is in the middle of the stall.
    expect(await readings(page, 'Buffer, at phone')).toEqual(['0 ms']);
    expect(await textOf(page.locator('#protocol .figure-list').last())).toMatch(/Bitrate shown \d+ kb\/s/);
  });

  test('keeps all its figures on a phone', async (context) => {
    const { page } = await openReport(context, STALLS, PHONE);
    for (const heading of ['Stalled', 'Start-up', 'Bitrate']) {
      const { x, width } = await page.locator(`#outcome td[data-heading="${heading}"]`).last().boundingBox();
      expect(x + width).toBeLessThanOrEqual(390);
    }
  });

  test('a reading follows the line between its points', async (context) => {
    const { page, records, network } = await openReport(context, STALLS);
    const tv = records.nodes[network.nodes.findIndex(({ name }) => name === 'tv')].receivers[0];
    const { times, values } = tv.plots.find(({ plot }) => plot === 'buffer');
    // A buffer that plays loses a second in each second.
    const at = times.findLastIndex((time, index) => times[index + 1] - time > 1.5e9);
    await scrubTo(page, (times[at] / 1e9 + 0.5).toFixed(3).replace(/\.?0+$/, ''));
    await eventually(async () => parseFloat(await readings(page, 'Buffer, at tv'))).toBeCloseTo(values[at] - 0.5, 1);
  });
});

test('the address holds the receiver, cursor, zoom and section through a reload, Back and a shared link', async (context) => {
  const { page } = await openReport(context, STALLS);
  const view = async () => [
    await textOf(page.locator('#inspector h2')),
    await textOf(page.locator('.clock')),
    await page.getByRole('button', { name: 'Zoom out' }).isEnabled(),
  ];
  await scrubTo(page, 33);
  await page.getByRole('button', { name: 'Zoom in' }).click();
  await page.locator('#outcome').getByRole('button', { name: 'phone' }).click();
  await eventually(() => page.url()).toMatch(/#inspector\?.*receiver=phone/);
  await page.reload();
  await eventually(view).toEqual(['Inside phone', '33.00 s', true]);
  await eventually(async () => Math.abs(await topOf(page.locator('#inspector')))).toBeLessThan(100);
  await page.goBack();
  await eventually(view).toEqual(['Inside tv', '33.00 s', true]);
  await eventually(() => page.evaluate('scrollY')).toBe(0);

  const [file] = page.url().split('#');
  await page.goto('about:blank');
  await page.goto(`${file}#links?receiver=nobody&t=x&zoom=9,-1&link=%&page.links=1e9&sort.links=-`);
  await eventually(() => topOf(page.locator('#links'))).toBeLessThan(300);
  expect(await view()).toEqual(['Inside tv', '70.00 s', false]);
});

test('a saved chart is on white, with keys, a chosen range and two receivers, and every kind is whole in a PDF', async (context) => {
  const { page } = await openReport(context, STALLS, { colorScheme: 'dark' });
  await page.getByRole('combobox', { name: 'Compare with' }).selectOption({ label: 'phone' });
  const title = 'Congestion window, at server';
  await page.getByRole('button', { name: `Range of ${title}` }).click();
  await page.getByRole('spinbutton', { name: 'Time to' }).fill('30');
  const { file, svg, texts } = await saveFigure(page, title);
  expect(svg).toMatch(/<rect width="\d+" height="\d+" fill="#fff">/);
  expect(svg).not.toContain('var(');
  expect(texts).toEqual(expect.arrayContaining(['warm-up', '30 s', 'Time']));
  expect(texts).not.toContain('40 s');
  expect(texts.join('\n')).toMatch(/^tv.*^phone.*^20 s: .*radio.*^One run of stalls/ms);
  expect(texts.join()).not.toContain('60 s:');
  expectWholeInPdf(context, file);
  for (const other of ['What each receiver got', 'Load at', 'State:', 'Statechart', 'Rate: tv']) {
    const saved = await saveFigure(page, other);
    // The ink of the dark theme.
    expect(saved.svg).not.toContain('rgb(231, 234, 238)');
    expectWholeInPdf(context, saved.file);
  }
});

test("the queues start at the picked receiver's own link, which the inspector names at a drop", async (context) => {
  const link = (to, bandwidth) => ({ from: 'studio', to, bandwidth, delay: '5ms', queue: { limit: 5 } });
  const { page } = await openReport(context, {
    duration: '10s',
    hosts: ['studio', 'desk', 'phone'],
    links: [link('desk', '80kbps'), link('phone', '1Mbps')],
    sessions: [{ ...channel('news', '400kbps'), sender: 'studio', receivers: ['desk', 'phone'] }],
    events: [{ at: '4s', for: '2s', link: { from: 'studio', to: 'phone' }, set: { bandwidth: '200kbps' } }],
  });
  await page.getByRole('button', { name: 'Its sender' }).click();
  await page.locator('#outcome').getByRole('button', { name: 'phone' }).click();
  await page.getByRole('heading', { name: 'Inside phone' }).waitFor();
  expect(await textOf(page.locator('#links h3'))).toContain('studio → phone');
  await scrubTo(page, 5);
  // Half of 50 packets a second for 2 s, less the 5 that the queue took.
  await eventually(() => textOf(page.locator('.at-cursor'))).toMatch(
    /studio → phone dropped 4[3-6] packets from its queue/,
  );
});

test("a cell's airtime is told by session and adds up to 100%, with the rate of its broadcasts", async (context) => {
  const sessions = [
    stream('server', ['phone'], '1.2Mbps', { name: 'video' }),
    stream('server', ['phone-1'], '1.2Mbps', { name: 'file' }),
  ];
  const { page } = await openReport(context, oneCell(8, {}, sessions, { duration: '3s' }));
  const rows = await textsOf(page.locator('.session-table tbody tr'));
  // 100 frames a second: about 2.14 ms each at 6 Mb/s, and 0.38 ms at 54 Mb/s with the acknowledgement.
  expect(rows).toEqual([
    expect.stringMatching(/^video broadcast at 6 Mb\/s 2[01]\.\d%$/),
    expect.stringMatching(/^file unicast [34]\.\d%$/),
    expect.stringMatching(/^idle/),
  ]);
  const shareIn = (row) => parseFloat(row.split(' ').at(-1));
  expect(await textOf(page.locator('#cells strong'))).toContain((100 - shareIn(rows[2])).toFixed(1));
  expect((await page.locator('.bundle.radio text').allTextContents()).join()).toMatch(/^(?!.*at 54).*at 6.Mb/);
  const stations = await textsOf(page.locator('.station-table td:nth-child(3)'));
  expect(stations.reduce((sum, text) => sum + parseFloat(text), 0)).toBe(shareIn(rows[1]));
});

const ZAPPING = audience(
  60,
  ['news', 'sport', 'film'].map((name) => channel(name, '8kbps')),
  { loss: { rate: '5%' } },
  {
    duration: '20s',
    zapping: [{ hosts: ['viewer'], sessions: ['news', 'sport', 'film'], stay: '8s' }],
    expect: [{ receivers: 'viewer', figure: 'lossRate', max: '1%' }],
  },
);

describe('viewers who zap', () => {
  test('a search finds a channel that the viewer watched, shows the others, and says when nothing matches', async (context) => {
    const { page, network } = await openReport(context, ZAPPING);
    const watched = (host) => ['news', 'sport', 'film'].filter((name) => visitsIn(network, host, name).length > 0);
    const host = network.nodes
      .map(({ name }) => name)
      .find((name) => /^viewer-\d\d/.test(name) && watched(name).join() === 'sport,film');
    const search = page.getByRole('searchbox', { name: 'Find a receiver' });
    await search.fill(host);
    const across = page.getByRole('figure', { name: `Rate in each session: ${host}` });
    await eventually(() => across.locator('.legend .label').allTextContents()).toEqual(['sport', 'film']);
    const picked = page.getByRole('group', { name: 'Its sessions' }).getByRole('button', { pressed: true });
    const menu = page.getByRole('combobox', { name: 'Session' });
    await menu.selectOption('0');
    await page.getByRole('group', { name: 'Its sessions' }).getByRole('button', { name: 'film' }).click();
    await eventually(() => textOf(picked)).toMatch(/^film/);
    expect(await menu.inputValue()).toBe('2');
    await search.fill('nobody');
    await page.getByText('No receiver matches.').waitFor();
  });

  test('a visit too brief to get a packet raises no alarm, and the worst of an expectation is a link', async (context) => {
    const { page, summary } = await openReport(context, ZAPPING);
    const empty = summary.receivers.filter(({ visits, packets }) => visits > 0 && packets === 0);
    expect(empty.filter(({ activeTime }) => activeTime <= 1).length).toBeGreaterThan(0);
    const unlucky = empty.filter(({ activeTime }) => activeTime > 1).length;
    expect(/(\d+) of \d+ got nothing/.exec(await textOf(page.locator('.lede')))?.[1] ?? '0').toBe(String(unlucky));
    const { name } = summary.expectations[0].worst;
    await page.getByRole('link', { name }).click();
    await eventually(() => textOf(page.getByRole('combobox', { name: 'Receiver' }).locator('option:checked'))).toBe(
      name.replace(/ in (.*)/, ' ($1)'),
    );
  });

  test('on a phone what a tap opens is in sight, sorting goes back to the first page, and a last page keeps the focus', async (context) => {
    const { page } = await openReport(context, ZAPPING, { viewport: { width: 390, height: 600 } });
    await page.locator('#outcome td.name button').first().click();
    const members = page.locator('#members');
    await eventually(() => topOf(members)).toBeLessThan(300);
    const [previous, next] = ['Previous page', 'Next page'].map((name) => members.getByRole('button', { name }));
    await next.click();
    await members.getByText(/^13–24 of/).waitFor();
    await members.getByRole('button', { name: 'Loss' }).click();
    await members.getByText(/^1–12 of/).waitFor();
    await next.click();
    await previous.press('Enter');
    await eventually(() => previous.isDisabled()).toBe(true);
    expect(await isFocused(previous)).toBe(true);

    await page.locator('.link-table tbody button').first().click();
    await eventually(() => topOf(page.locator('#link-charts'))).toBeLessThan(300);
  });
});

test('the live view keeps its focus, its slider and every step of the speed, and names its report at the end', async (context) => {
  const scenario = audience(1, channel('news', '8kbps'), {}, { duration: '1h' });
  const run = await startWatchedRun(scenarioFile(scenario), ['--live', '--speed', '0.25']);
  const page = await openPage(context, run.live);
  const speed = page.getByRole('combobox', { name: 'Speed' });
  await speed.focus();
  for (let press = 0; press < 4; press++) await page.keyboard.press('ArrowDown');
  await eventually(async () => (await control(run.live, { action: 'resume' })).speed).toBe(5);
  await eventually(async () => parseFloat(await textOf(page.locator('.clock')))).toBeGreaterThan(1);
  await control(run.live, { action: 'pause' });

  const [slider, now] = [page.getByRole('slider'), page.getByRole('button', { name: 'Now' })];
  const { width } = await slider.boundingBox();
  await scrubTo(page, 0.5);
  await eventually(() => now.isEnabled()).toBe(true);
  expect((await slider.boundingBox()).width).toBeCloseTo(width, -1);
  await now.press('Enter');
  await eventually(() => now.isEnabled()).toBe(false);
  expect(await isFocused(now)).toBe(true);

  await control(run.live, { action: 'speed', speed: 'max' });
  await control(run.live, { action: 'resume' });
  await run.summary();
  await eventually(() => textOf(page.locator('.transport'))).toMatch(/saved as layercast-results\/.*report\.html/);
  await page.setViewportSize(PHONE.viewport);
  const [replay, zoom] = ['Replay', 'Zoom in'].map((name) => page.getByRole('button', { name }));
  await eventually(async () => (await topOf(zoom)) - (await topOf(replay))).toBe(0);
});
