import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPage, readings, scrubTo } from '../support/browser.ts';
import { oneCell, stream } from '../support/cells.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { readCsv } from '../support/tables.ts';
import { eventually } from '../support/waiting.ts';
import { startWatchedRun } from '../support/watched-run.ts';

const NAME = '<img src=x>, "hall"';
/** 100 frames a second. Each takes 2,072 µs at 6 Mb/s and 536 µs at 24 Mb/s, after a wait of 72 µs. */
const SCENARIO = oneCell(30, { name: NAME }, [stream('server', ['phone'], '1.2Mbps')], {
  record: { interval: '1s' },
  events: [{ at: '5s', link: NAME, set: { multicastRate: '24Mbps' } }],
});

test("a run writes a cell's airtime, draws it on a phone, and leaves none of it to the next run", async (context) => {
  const out = scratchFolder();
  const { stdout } = await layercast(['run', scenarioFile(SCENARIO), '--out', out]);
  expect(stdout).toMatch(/"hall": 13\.\d% airtime, 0 collisions/);
  const rows = readCsv(out, 'cells.csv');
  expect(rows[2].cell).toBe(NAME);
  expect([rows[2], rows[7]].map((row) => Number(row['airtimeOf.broadcast']))).toEqual([
    expect.closeTo(0.2072, 3),
    expect.closeTo(0.0536, 3),
  ]);

  const page = await openPage(context, join(out, 'report.html'), { viewport: { width: 390, height: 800 } });
  await scrubTo(page, 2.5);
  await eventually(() => page.locator('.place.cell .airtime').textContent()).toBe('21% airtime');
  expect(await readings(page, `Airtime: ${NAME}`)).toContain('20.7%');
  expect(await page.locator('.session-table tbody tr').first().textContent()).toMatch(/broadcast at 6.Mb\/s13\.\d%/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await layercast(['run', scenarioFile(oneLink()), '--out', out, '--force']);
  expect(existsSync(join(out, 'cells.csv'))).toBe(false);
});

test('the live view shows a cell before anything is measured, and then its airtime', async (context) => {
  const run = await startWatchedRun(scenarioFile(SCENARIO), ['--live', '--live-paused', '--speed', '10']);
  const page = await openPage(context, run.live);
  await eventually(() => page.locator('#cells').textContent()).toContain('Nothing has been measured yet');
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  await page.getByRole('button', { name: /^(Resume|Start)/ }).click();
  await eventually(() => page.locator('#cells').textContent()).toMatch(/Busy for \d+\.\d% of the time/);
});

test("a sweep varies a cell's keys, and gives its airtime", async () => {
  const out = scratchFolder();
  const file = scenarioFile(oneCell(2, {}, [stream('server', ['phone'], '1.2Mbps')], { duration: '2s' }));
  await layercast(['sweep', file, '--vary', 'cells.lounge.multicast=broadcast,unicast', '--jobs', '1', '--out', out]);
  const airtimes = readCsv(out, 'means.csv').filter(({ metric }) => metric === 'cell.airtime');
  // A broadcast frame at 6 Mb/s, or two acknowledged ones at 54 Mb/s.
  expect(airtimes.map(({ mean }) => Number(mean))).toEqual([expect.closeTo(0.214, 2), expect.closeTo(0.076, 2)]);
});
