import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimate } from '../../experiments/sweep/estimate.ts';
import { sweepMeans } from '../../experiments/sweep/sweep-means.ts';
import { meansTable } from '../../experiments/sweep/means-table.ts';
import { intervalText } from '../../web/quantity-text.ts';
import { openPage } from '../support/browser.ts';
import { layercast } from '../support/cli.ts';
import { folderWith, TICKER_SCENARIO } from '../support/plugins.ts';
import { readCsv } from '../support/tables.ts';

// From a table of Student's t, two-sided 95%.
test.each([
  [2, 12.706],
  [3, 4.303],
  [5, 2.776],
  [10, 2.262],
  [31, 2.042],
  [121, 1.98],
])('the interval of %i samples is %f standard errors either way', (count, t) => {
  // The numbers 1 to n have the variance n(n + 1)/12.
  const { mean, low, high } = estimate(Array.from({ length: count }, (_, index) => index + 1));
  expect(mean).toBe((count + 1) / 2);
  for (const margin of [high - mean, mean - low]) expect(margin / Math.sqrt((count + 1) / 12)).toBeCloseTo(t, 3);
});

test('one sample has no interval, and equal samples keep their value exactly', () => {
  expect(estimate([3])).toEqual({ mean: 3, samples: 1 });
  expect(estimate([0.1, 0.1, 0.1])).toMatchObject({ mean: 0.1, low: 0.1, high: 0.1 });
});

test('a margin is written with the decimals of its mean, and rounded up', () => {
  expect(intervalText({ mean: 1_250_000, high: 1_281_000 }, 'bps')).toBe('1.25 ± 0.04 Mb/s');
  expect(intervalText({ mean: 0.0123 }, 'fraction')).toBe('1.23%');
  expect(intervalText({ mean: NaN }, 's')).toBe('none');
});

test("the report draws each case with error bars, and users' text stays text in it and in the CSV files", async (context) => {
  const [formula, tag] = ['=SUM(1,"2")', '<img src=x>&amp;'];
  const file = {
    name: tag,
    scenario: TICKER_SCENARIO,
    set: { protocol: 'cbr', 'links.0.loss': { type: 'bernoulli', rate: '10%' } },
    vary: {
      '@rate': { [formula]: {}, [tag]: { 'sessions.0.params.rate': '500kbps' } },
      'links.0.delay': ['10ms', '20ms', '40ms'],
    },
    seeds: 3,
    series: true,
  };
  const cwd = folderWith({ 'sweep.json': file });
  expect((await layercast(['sweep', 'sweep.json', '--out', 'out'], { cwd })).status).toBe(0);
  for (const table of ['runs.csv', 'means.csv', 'series.csv']) {
    expect(new Set(readCsv(cwd, 'out', table).map((row) => row["'@rate"]))).toEqual(new Set([`'${formula}`, tag]));
  }

  const page = await openPage(context, join(cwd, 'out/report.html'), { viewport: { width: 390, height: 800 } });
  expect(await page.locator('h1').textContent()).toBe(tag);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('#means tbody tr').count()).toBe(2 * 3);
  const figure = page.getByRole('figure', { name: 'Throughput: ticks', exact: true });
  expect(await figure.locator('.legend .label').allTextContents()).toEqual([formula, tag]);
  // A bar is a stroke between its ends.
  const bars = await figure.locator('.bars').evaluateAll((paths) => paths.map((path) => path.getAttribute('d')).join());
  expect(bars.match(/L/g)).toHaveLength(2 * 3);
  expect(await page.evaluate(() => getComputedStyle(document.querySelector('.number')).textAlign)).toBe('right');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const svg = readFileSync(join(cwd, 'out/figures', readdirSync(join(cwd, 'out/figures'))[0]), 'utf8');
  const root = (text) =>
    new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('parsererror, image, img');
  expect(await page.evaluate(root, svg)).toBeNull();
});

test('a mean that leaves receivers out says so in the terminal, the page, its figures and means.csv', async (context) => {
  // Nothing crosses a link that loses all, so the receiver behind it has no delay.
  const link = { from: 'source', bandwidth: '1Mbps', delay: '2ms' };
  const scenario = {
    duration: '2s',
    hosts: ['source', 'near', 'far'],
    links: [
      { ...link, to: 'near' },
      { ...link, to: 'far' },
    ],
    sessions: [{ protocol: 'cbr', sender: 'source', receivers: ['near', 'far'], params: { rate: '80kbps' } }],
  };
  const dead = (...links) => Object.fromEntries(links.map((index) => [`links.${index}.loss`, { rate: '100%' }]));
  const cwd = folderWith({
    'sweep.json': { scenario, vary: { dead: { no: {}, one: dead(1), both: dead(0, 1) } }, seeds: 2 },
  });
  const { stdout, stderr } = await layercast(['sweep', 'sweep.json', '--out', 'out'], { cwd });
  expect(stdout, stderr).toMatch(/Longest gap +Delay\n.* 10 ms\n.* 10 ms \(2 of 4 receivers\)\n.* 2 s +–\n/);
  expect(readCsv(cwd, 'out/means.csv').filter(({ metric }) => metric === 'meanDelay')).toMatchObject([
    { seeds: '2', seedsLeftOut: '0', counted: '4', leftOut: '0' },
    { seeds: '2', seedsLeftOut: '0', counted: '2', leftOut: '2' },
    { seeds: '0', seedsLeftOut: '2', counted: '0', leftOut: '4', mean: '' },
  ]);

  const page = await openPage(context, join(cwd, 'out/report.html'));
  // The mean delay and its 95th percentile.
  expect(await page.locator('#means td small').allTextContents()).toEqual(['2 of 4 receivers', '2 of 4 receivers']);
  const figure = page.getByRole('figure', { name: 'Delay: cbr', exact: true });
  await figure.getByRole('button', { name: 'Points of' }).press('ArrowDown');
  expect(await figure.getByRole('status').textContent()).toBe('one: 10 ms (2 of 4 receivers)');
  expect(await figure.textContent()).toContain('A hollow mark');
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|null/);
});

test('a mean says which seeds and flows it leaves out', () => {
  const combination = { values: {}, bundle: { resolved: {} } };
  const runs = [[4, 8], [null, 3], [null, null], undefined].map((times) => ({ combination, times }));
  const meanOf = (times) => (times.length > 0 ? times.reduce((a, b) => a + b) / times.length : null);
  const summaryOf = (times) => ({
    sessions: [
      {
        name: 'files',
        receivers: 2,
        figures: { time: meanOf(times.filter(Boolean)) },
        flows: times.map((time) => ({ figures: { time } })),
      },
    ],
    receivers: times.map((convergenceTime) => ({ session: 'files', host: 'desk', convergenceTime })),
    links: [],
  });
  const finished = () => runs.flatMap((run) => (run.times ? [[run, { summary: summaryOf(run.times) }]] : []));
  const means = sweepMeans({ plan: { runs }, finished });
  const coverage = { mean: (6 + 3) / 2, samples: 2, seedsLeftOut: 2, counted: 3, leftOut: 3 };
  expect(means[0].metrics.get('session.figures.time')).toMatchObject({ ...coverage, over: 'flows' });
  expect(meansTable([], means.slice(0, 1)).rows[0][1]).toMatch(/ \(3 of 6 receivers, 2 of 4 seeds\)$/);
});
