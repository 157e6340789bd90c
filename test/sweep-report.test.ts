import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimate } from '../experiments/sweep/estimate.ts';
import { intervalText } from '../web/sweep/quantity-text.ts';
import { scaleFor } from '../web/sweep/scale.ts';
import { openPage } from './support/browser.ts';
import { layercast } from './support/cli.ts';
import { folderWith, TICKER_SCENARIO } from './support/plugins.ts';
import { readCsv } from './support/tables.ts';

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

test('a linear axis starts at zero, and a logarithmic one spaces decades evenly', () => {
  expect(scaleFor([30, 47], {}).ticks.map(({ label }) => label)).toEqual(['0', '10', '20', '30', '40', '50']);
  expect(scaleFor([0.001, 10], { log: true }).place(0.1)).toBeCloseTo(0.5);
  expect(scaleFor([0.9, 2.2], { log: true }).ticks.map(({ label }) => label)).toEqual(['1', '1.2', '1.5', '2']);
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
  expect(await page.locator('tbody tr').count()).toBe(2 * 3);
  const figure = page.getByRole('img', { name: 'Throughput: ticks' });
  expect(await figure.locator('text').allTextContents()).toEqual(expect.arrayContaining([formula, tag, '40 ms']));
  const tips = await figure.locator('title').allTextContents();
  expect(tips.filter((tip) => tip.includes('±')).length).toBe(2 * 3);
  expect(await page.evaluate(() => getComputedStyle(document.querySelector('.number')).textAlign)).toBe('right');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const svg = readFileSync(join(cwd, 'out/figures', readdirSync(join(cwd, 'out/figures'))[0]), 'utf8');
  const root = (text) =>
    new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('parsererror, image, img');
  expect(await page.evaluate(root, svg)).toBeNull();
});
