import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeResults } from '../../cli/describe-results.ts';
import { summarize } from '../../results/summarize.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { renderReport } from '../../web/report.ts';
import { openPage, readings, scrubTo } from '../support/browser.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';
import { oneLink, outage } from '../support/networks.ts';
import { runToEnd, simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const plain = (text) => text.replaceAll('\u00a0', ' ');
const textsOf = async (page, selector) => (await page.locator(selector).allTextContents()).map(plain);

function openReport(context, results) {
  const file = join(scratchFolder(), 'report.html');
  writeFileSync(file, renderReport(results));
  return openPage(context, file);
}

/** 400 kb/s from `source` to each host, over a link of its own with these settings. */
const star = (links, rest = {}) => ({
  duration: '20s',
  routers: ['core'],
  hosts: ['source', ...Object.keys(links)],
  links: [
    { from: 'source', to: 'core', bandwidth: '100Mbps', delay: '1ms' },
    ...Object.entries(links).map(([to, link]) => ({ name: to, from: 'core', to, delay: '1ms', ...link })),
  ],
  sessions: [
    { name: 'feed', protocol: 'cbr', sender: 'source', receivers: Object.keys(links), params: { rate: '400kbps' } },
  ],
  ...rest,
});

test("a path's mean capacity is that of its narrowest link at each moment, after the warm-up", () => {
  const events = [
    { at: '8s', link: 0, set: { bandwidth: '1Mbps' } },
    { at: '12s', link: 'tv', set: { bandwidth: '500kbps' } },
    ...outage('tv', '14s', '16s'),
  ];
  const [{ pathCapacity }] = simulate(star({ tv: { bandwidth: '2Mbps' } }, { events, warmup: '4s' })).summary.receivers;
  expect(pathCapacity).toBeCloseTo((4 * 2e6 + 4 * 1e6 + 6 * 5e5) / 16, 3);
});

test('a trace counts by the part of it that was played', () => {
  // 1,500 bytes every 10 ms for 10 s, and then nothing for 10 s.
  const times = [...Array.from({ length: 1000 }, (_, index) => 10 * index + 5), 20_000];
  const trace = scenarioFile(times.join('\n'), 'burst.trace');
  const [{ pathCapacity }] = simulate(oneLink({ bandwidth: undefined, trace }, { rate: '80kbps' })).summary.receivers;
  expect(pathCapacity).toBeCloseTo(1.2e6, 3);
});

test('the headline covers every session, and agrees with the table and the terminal', async (context) => {
  const source = star(
    { tv: { bandwidth: '4Mbps' }, laptop: { bandwidth: '1Mbps' }, phone: { bandwidth: '100kbps' } },
    { warmup: '10s', events: [{ at: '15s', link: 'laptop', set: { bandwidth: '600kbps' } }] },
  );
  source.sessions[0].receivers = ['laptop', 'phone'];
  source.sessions.push({ protocol: 'rlm', sender: 'source', receivers: ['tv'], params: { layers: ['1Mbps'] } });
  const results = simulate(source);
  const page = await openReport(context, results);
  // The laptop has 1 Mb/s for half of the measured time and 600 kb/s for the rest. The phone's link takes a quarter.
  expect(plain(await page.locator('.lede').textContent())).toMatch(
    /median of all 3 receivers got 400 kb\/s, 50% of its path’s 800 kb\/s. The median loss is 0.00%, and the highest 7[45]\./,
  );
  expect(await textsOf(page, '#outcome td.rate')).toContain('400 kb/s of 800 kb/s');
  expect(describeResults(results)).toMatch(/laptop +400 kb\/s +800 kb\/s/);
});

test("a group's figures say whom they leave out, and do not hide a minority's outage", async (context) => {
  const events = [{ at: '0s', link: { from: 'core', to: 'viewer-1' }, set: { up: false } }];
  events.push(...outage({ from: 'core', to: 'viewer-2' }, '5s', '10s'));
  const hosts = ['source', { name: 'viewer', count: 30 }];
  const results = simulate(star({ viewer: { bandwidth: '1Mbps' } }, { hosts, events }));
  expect(describeResults(results)).toMatch(
    /viewer ×30 +400 kb\/s +1.00 Mb\/s .* 20.0 s +10.1 ms \(29 of 30\)\n\n.*medians/,
  );
  const page = await openReport(context, results);
  expect(await page.locator('.lede').textContent()).toContain('1 of 30 got nothing.');
  expect((await textsOf(page, '#outcome tbody td')).slice(-2)).toEqual(['20 s', '10.1 ms29 of 30']);
});

test('a figure that does not exist is a dash that sorts last, and an outage is shaded', async (context) => {
  const links = { dead: { bandwidth: '1Mbps', up: false }, near: { bandwidth: '1Mbps' } };
  const far = { bandwidth: '1Mbps', delay: '50ms' };
  const results = simulate(star({ ...links, far }, { events: outage('far', '5s', '10s') }));
  expect(describeResults(results)).toMatch(/dead .* 20.0 s +–\n/);
  const page = await openReport(context, results);
  const outcome = page.locator('#outcome');
  for (const order of [
    ['far', 'near', 'dead'],
    ['near', 'far', 'dead'],
  ]) {
    await outcome.getByRole('button', { name: 'Delay' }).click();
    await eventually(() => textsOf(page, '#outcome td.name button')).toEqual(order);
  }
  expect((await textsOf(page, '#outcome tbody td')).at(-1)).toBe('–');
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity|null/);

  const shaded = page
    .getByRole('figure', { name: 'Rate: near' })
    .or(page.getByRole('figure', { name: 'Rate: far' }))
    .locator('.outage');
  await outcome.getByRole('button', { name: 'near' }).click();
  await page.getByRole('heading', { name: 'Inside near' }).waitFor();
  expect(await shaded.count()).toBe(0);
  await outcome.getByRole('button', { name: 'far' }).click();
  await eventually(() => shaded.count()).toBe(1);
  await scrubTo(page, 7);
  await eventually(() => readings(page, 'Loss: far')).toEqual(['100%']);
  expect(await readings(page, 'One-way delay: far')).toEqual(['–']);
});

test('a receiver whose path carries no level is not at its best', async (context) => {
  const source = star({ tv: { bandwidth: '1Mbps', up: false } });
  const sessions = [{ protocol: 'rlm', sender: 'source', receivers: ['tv'] }];
  const page = await openReport(context, simulate({ ...source, sessions }));
  expect(plain(await page.locator('.lede').textContent())).toMatch(
    /could carry no level\. It got 0 kb\/s, on a path that was down/,
  );
});

test.for([
  ['a run under way', '20s', 10.005e9],
  ['a run that ends just after a bin', '10.005s', 10.005e9],
])("in %s, a sliver of a bin does not show as the link's load", async ([, duration, time], context) => {
  // A packet of 8,000 bits every 12.1 ms, so that one ends within the last 5 ms.
  const source = oneLink({ bandwidth: '1Mbps' }, { rate: '661.6kbps' }, { duration, record: { interval: '1s' } });
  const { network } = loadScenario(source);
  const records = runToEnd({ ...network, duration: time });
  const outcome = { records, complete: time === network.duration, workers: 0, wallSeconds: 0, lagSeconds: 0 };
  const page = await openReport(context, { network, records, summary: summarize(network, outcome) });
  await eventually(() => textsOf(page, '.bundle text')).toEqual([expect.stringMatching(/^66% of 1 Mb/)]);
});
