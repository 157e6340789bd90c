import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPage, scrubTo } from '../support/browser.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { eventually } from '../support/waiting.ts';
import { startWatchedRun } from '../support/watched-run.ts';

const PLACES = { london: [51.5, -0.1], paris: [48.9, 2.4], berlin: [52.5, 13.4] };
const link = (from, to, bandwidth = '10Mbps') => ({ from, to, bandwidth, delay: '5ms' });
const triangle = (isMap) => ({
  duration: '9s',
  routing: { convergence: '200ms' },
  routers: Object.entries(PLACES).map(([name, place]) => (isMap ? { name, place } : name)),
  hosts: ['studio', 'viewer'],
  links: [
    link('studio', 'london'),
    link('london', 'berlin'),
    link('london', 'paris', '4Mbps'),
    link('paris', 'berlin'),
    link('berlin', 'viewer'),
  ],
  sessions: [{ protocol: 'cbr', sender: 'studio', receivers: ['viewer'] }],
  events: [{ at: '3s', for: '3s', link: 1, set: { up: false } }],
});

async function expectTreeAt(page, seconds, count) {
  await scrubTo(page, seconds);
  await eventually(() => page.locator('#network .bundle:not(.aside)').count()).toBe(count);
}

test("the report's map shows the tree at the cursor", async (context) => {
  const out = scratchFolder();
  await layercast(['run', scenarioFile(triangle(true)), '--out', out]);
  const page = await openPage(context, join(out, 'report.html'));
  await expectTreeAt(page, 2, 3);
  await expectTreeAt(page, 4.5, 4);
  expect(await page.locator('#network .bundle.aside title').textContent()).toMatch(/^london → berlin/);
  await expectTreeAt(page, 8, 3);
});

test("so does the live view's drawing", async (context) => {
  const run = await startWatchedRun(scenarioFile(triangle(false)), ['--live', '--live-paused', '--speed', '10']);
  const page = await openPage(context, run.live);
  await eventually(() => page.locator('#network .bundle:not(.aside)').count()).toBe(3);
  await page.getByRole('button', { name: /^(Resume|Start)/ }).click();
  await eventually(() => page.getByRole('slider', { name: 'Time' }).inputValue()).toBe('9');
  await expectTreeAt(page, 4.5, 4);
});
