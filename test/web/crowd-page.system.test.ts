import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderReport } from '../../web/report.ts';
import { audience, channel } from '../support/audiences.ts';
import { openPage } from '../support/browser.ts';
import { scratchFolder } from '../support/cli.ts';
import { simulate } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

async function openReport(context, source) {
  const file = join(scratchFolder(), 'report.html');
  writeFileSync(file, renderReport(simulate(source)));
  const page = await openPage(context, file, { viewport: { width: 390, height: 800 } });
  await page.locator('#network .place').first().waitFor();
  return page;
}

test('18 suffering viewers among 500 show in the distributions and the expectations', async (context) => {
  const name = '<img src=x>';
  const conditions = [
    { session: name, figure: 'lossRate', max: '2%' },
    { link: 'feed', figure: 'utilization', max: '80%' },
  ];
  const rest = { duration: '4s', warmup: '2s', expect: conditions, routers: [{ name: 'edge', count: 2 }] };
  const source = audience(482, channel(name, '160kbps', { receivers: ['viewer', 'mobile'] }), {}, rest);
  source.hosts.push({ name: 'mobile', count: 18 });
  source.links.push({ from: 'edge', to: 'mobile', bandwidth: '80kbps', delay: '10ms', queue: { limit: 5 } });
  const page = await openReport(context, source);

  const loss = page.getByRole('figure', { name: 'Loss of each' });
  await eventually(() => loss.locator('.trace').count()).toBe(2);
  expect(await loss.textContent()).toContain('18 of 500 are above 1%. The median is 0%, and the worst 50%.');
  expect(await page.getByRole('list', { name: 'Expectations' }).locator('li').allTextContents()).toEqual([
    `FailslossRate of session ${name} at most 2%: 50% Worst: mobile-1 (18 of 500 outside)`,
    expect.stringMatching(/^Holdsutilization of link feed at most 80%: 0.16%/),
  ]);
  expect(await page.locator('.place > text').allTextContents()).toEqual(
    expect.arrayContaining(['viewer ×241', 'mobile ×9']),
  );
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
});

test("viewers that zap show by session, each beside the group's median line", async (context) => {
  const zapping = [{ hosts: ['viewer'], sessions: ['news', 'film'], stay: '4s' }];
  const line = { bandwidth: { choice: ['1Mbps', '2Mbps', '9Mbps'], weights: [1, 2, 1] } };
  const sessions = ['news', 'film'].map((name) => channel(name, '400kbps'));
  const page = await openReport(context, audience(60, sessions, line, { duration: '20s', zapping }));
  expect(await page.locator('.facts').textContent()).toContain('on 60 hosts');
  expect(await page.locator('#outcome tbody tr').allTextContents()).toEqual([
    expect.stringMatching(/^viewer \(news\).*of\s+2\sMb\/s/),
    expect.stringMatching(/^viewer \(film\).*of\s+2\sMb\/s/),
  ]);
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
});

test('routers with coordinates are drawn there, in one piece across the date line', async (context) => {
  const source = audience(1, channel('news'), {}, { duration: '1s' });
  source.routers = Object.entries({ edge: [0, 170], east: [0, -170], north: [10, 170] }).map(([name, place]) => ({
    name,
    place,
  }));
  source.links.push(...['east', 'north'].map((to) => ({ from: 'edge', to, bandwidth: '1Mbps', delay: '1ms' })));
  const page = await openReport(context, source);
  const [edge, east, north] = await page.locator('.map .place.router').evaluateAll((places) =>
    places.map((place) =>
      place
        .getAttribute('transform')
        .match(/[\d.]+/g)
        .map(Number),
    ),
  );
  expect([east[1], north[0]]).toEqual([edge[1], edge[0]]);
  // 20 degrees east and 10 north, near the equator.
  expect((east[0] - edge[0]) / (edge[1] - north[1])).toBeCloseTo(2, 1);
});
