import { execSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { audience, channel } from '../support/audiences.ts';
import { openPage } from '../support/browser.ts';
import { BIN, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { expectWholeInPdf, PHONE, saveFigure, sharedResults, textOf, textsInSvg, textsOf } from '../support/pages.ts';
import { readCsv } from '../support/tables.ts';
import { eventually } from '../support/waiting.ts';

const { cwd, results } = sharedResults();
const LONG = 'A stream of 800 kb/s, whose name is far too long for the room under an axis';

/** The rates are constant, and the lines lose 10% whatever is sent. */
const RATES = {
  name: 'rates',
  scenario: audience(
    3,
    [channel('video', '400kbps'), channel('audio', '20kbps')],
    { loss: { rate: '10%' } },
    { duration: '60s', events: [{ at: '3s', link: 'feed', set: { delay: '45ms' } }] },
  ),
  shownLinks: ['feed'],
  vary: { stream: { slow: {}, [LONG]: { 'sessions.video.params.rate': '800kbps' } } },
  seeds: 30,
  quick: { set: { duration: '6s', warmup: '1s' }, seeds: 3 },
};
const rates = () => results('rates', ['sweep', scenarioFile(RATES, 'rates.json', cwd), '--quick', '--jobs', '1']);
const open = async (context, folder, options) => openPage(context, join(await folder, 'report.html'), options);
const linksOf = (locator) => locator.evaluateAll((links) => links.map(({ href }) => href));

describe('a sweep', () => {
  test('opens with who leads, by how much and whether the seeds can tell, and says that it is short', async (context) => {
    const page = await open(context, rates());
    expect(await textOf(page.locator('.lede'))).toMatch(
      /^A stream of 800 .* leads on throughput \((2 times as much|\d+% more)\)/,
    );
    expect(await textOf(page.locator('.lede .muted'))).toMatch(/seeds cannot tell who leads on loss/);
    expect(await textOf(page.locator('.warning'))).toMatch(/short version.*duration=6s/);
    expect(await textsOf(page.locator('h2'))).toEqual([
      'Who leads',
      'Means of session video',
      'Distributions',
      'Over time',
      'Figure by figure',
      'Session audio',
      'Links',
      'Files',
    ]);
    // Paired by seed, with Student's t for 2 degrees of freedom.
    const runs = readCsv(await rates(), 'runs.csv').filter(({ session }) => session === 'video');
    const meanOf = (run) =>
      runs.filter((row) => row.run === `${run}`).reduce((sum, row) => sum + row.throughput / 3e3, 0);
    const gaps = [1, 2, 3].map((run) => meanOf(run + 3) - meanOf(run));
    const gap = (gaps[0] + gaps[1] + gaps[2]) / 3;
    const margin = (4.303 * Math.hypot(...gaps.map((one) => one - gap))) / Math.sqrt(2 * 3);
    expect(await textOf(page.locator('#answer tbody tr').first())).toContain(
      `${Math.round(gap)} ± ${Math.ceil(margin)} kb/s Yes`,
    );
    expect(await page.locator('#means tbody tr').last().locator('td').nth(1).locator('.best').count()).toBe(1);
    expect(await page.locator('#session-1 figure').count()).toBe(0);
  });

  test('draws rate and delay over time without --series', async (context) => {
    const page = await open(context, rates());
    expect(await page.getByRole('figure', { name: 'Throughput over time: video' }).locator('.band').count()).toBe(2);
    const delay = page.getByRole('figure', { name: 'Delay over time: video' });
    await page.keyboard.press('Tab');
    await delay.getByRole('button', { name: 'Points of' }).focus();
    // Delays of 5 and 10 ms, and 8,000 bits at 100 and at 8 Mb/s.
    await eventually(async () =>
      parseFloat((await delay.getByRole('status').textContent()).split(': ')[1]),
    ).toBeCloseTo(16.1, 0);
    for (let press = 0; press < 50; press++) await page.keyboard.press('ArrowRight');
    expect(parseFloat((await delay.getByRole('status').textContent()).split(': ').at(-1))).toBeCloseTo(56.1, 0);
  });

  test('leads from a point to its runs, their network and a command that repeats one, by keyboard', async (context) => {
    // The folder has moved, and the sweep's file is not beside it.
    const moved = join(cwd, 'moved $HOME');
    cpSync(await rates(), moved, { recursive: true });
    const page = await open(context, moved);
    const points = page.getByRole('button', { name: 'Points of Throughput: video' });
    await page.keyboard.press('Tab');
    await points.focus();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const dialog = page.getByRole('dialog');
    await dialog.waitFor();
    expect(await textsOf(dialog.locator('tbody td:first-child'))).toEqual(['Run 4', 'Run 5', 'Run 6']);
    await dialog.getByRole('button', { name: 'Run 5' }).press('Enter');
    await eventually(() => page.url()).toContain('run=');
    await page.reload();
    expect(await textOf(dialog.locator('.network'))).toContain('edge → viewer ×3 8Mbps, 10ms, loss.');
    const command = (await dialog.locator('code').textContent()).replace(
      'npx layercast',
      `'${process.execPath}' '${BIN}'`,
    );
    const summary = JSON.parse(execSync(`${command} --json`, { cwd: scratchFolder(), encoding: 'utf8' }));
    expect(summary.digest).toBe(readCsv(moved, 'runs.csv').find(({ run }) => run === '5').digest);

    await page.goBack();
    await dialog.waitFor({ state: 'hidden' });
    const mean = page.locator('#means .opens').first();
    await mean.press('Enter');
    await dialog.waitFor();
    await page.keyboard.press('Escape');
    await eventually(() => page.url()).not.toContain('point=');
    expect(await mean.evaluate((button) => button === document.activeElement)).toBe(true);
  });

  test('offers its SVG files, which keep their names, say what the bars are and are whole in a PDF', async (context) => {
    const page = await open(context, rates());
    const files = (await linksOf(page.locator('#files a[href$=".svg"]'))).map((href) => fileURLToPath(href));
    expect(files).toEqual(readdirSync(join(cwd, 'rates/figures')).map((name) => join(cwd, 'rates/figures', name)));
    expect(files[0]).toMatch(/01-throughput-video\.svg$/);
    expect(textsInSvg(files[0]).join(' ')).toContain('means over 3 seeds, and bars are their 95% confidence intervals');
    expect(textsInSvg(files[0]).join(' ')).toContain(LONG);
    for (const kind of ['01-', 'throughput-over-time', 'throughput-over-the-receivers']) {
      expectWholeInPdf(
        context,
        files.find((file) => file.includes(kind)),
      );
    }
  });

  test('keeps the first column of every table in sight on a phone', async (context) => {
    const page = await open(context, rates(), PHONE);
    await page.locator('#means').waitFor();
    const lefts = await page.locator('.scrolls').evaluateAll((frames) =>
      frames.map((frame) => {
        frame.scrollLeft = 1000;
        return frame.querySelector('td').getBoundingClientRect().left - frame.getBoundingClientRect().left;
      }),
    );
    expect(lefts.map(Math.round)).toEqual([0, 0, 0]);
    expect(await page.locator('#means .scrolls').evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  });

  test('beside TCP gives the ratio, with labels that neither overlap nor are cut, and no path', async (context) => {
    const sessions = [
      { name: 'video', protocol: 'nada' },
      { name: 'download', protocol: 'tcp' },
    ];
    const cases = Object.fromEntries(
      ['one', 'two', LONG].map((name, at) => [name, { 'sessions.0.params.maxRate': `${at + 3}00kbps` }]),
    );
    // An event after the end gets a warning.
    const late = { duration: '4s', events: [{ at: '9s', link: 'feed', set: { delay: '9ms' } }] };
    const sweep = {
      scenario: audience(1, sessions, { bandwidth: '1Mbps' }, late),
      vary: { video: cases, queue: { 'drop-tail': {}, 'FQ-CoDel': { 'links.line.queue': 'fq-codel' } } },
    };
    const folder = await results('sharing', ['sweep', scenarioFile(sweep, 'sharing.json', cwd), '--jobs', '1']);
    const page = await open(context, folder, PHONE);
    const [video, download] = readCsv(folder, 'runs.csv');
    const ratio = Number(await page.locator('#sharing-1 .opens').first().textContent());
    expect(ratio).toBeCloseTo(video.throughput / download.throughput, 2);
    const figure = page.getByRole('figure', { name: 'Throughput of video over that of download' });
    await figure.locator('.bound').waitFor({ state: 'attached' });
    const boxes = await figure
      .locator('.drawing text')
      .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().toJSON()));
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
    expect(boxes.filter((a) => a.left < 0 || a.right > 390 || boxes.some((b) => overlap(a, b)))).toEqual([]);
    expect((await figure.locator('.drawing text').allTextContents()).join(' ')).toContain(LONG);
    expect(await textOf(page.locator('#notes .footnote'))).toMatch(/^sharing\.json:\d+/);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).not.toContain(cwd);
    expectWholeInPdf(context, (await saveFigure(page, 'Throughput of video over')).file);
  });

  test('that was interrupted counts the seeds that were done', async (context) => {
    const file = scenarioFile({ ...RATES, set: { duration: '6s' }, seeds: 3000 });
    const out = join(scratchFolder(), 'out');
    const { child, exited } = startLayercast(['sweep', file, '--jobs', '1', '--out', out]);
    await eventually(() => existsSync(join(out, 'runs')) && readdirSync(join(out, 'runs')).length > 5).toBe(true);
    child.kill('SIGINT');
    await exited;
    const done = readCsv(out, 'means.csv').filter(
      ({ metric, session }) => metric === 'throughput' && session === 'video',
    );
    const seeds = [...new Set(done.map((row) => Number(row.seeds)).sort((a, b) => a - b))].join(' to ');
    const page = await open(context, out);
    expect(await textOf(page.locator('.facts'))).toContain(`over ${seeds} seeds of the 3,000 planned`);
    expect(await textOf(page.locator('#figures .caption').first())).toContain(`means over ${seeds} seeds`);
  });
});

test('a comparison starts with its largest changes, names both runs, and links their reports and its figures', async (context) => {
  const link = (to) => ({ name: to, from: 'studio', to, bandwidth: '1Mbps', delay: '5ms' });
  const session = { ...channel('news', '800kbps'), sender: 'studio', receivers: ['phone', 'desk'] };
  const scenario = {
    duration: '20s',
    hosts: ['studio', 'phone', 'desk'],
    links: [link('phone'), link('desk')],
    sessions: [session],
  };
  const file = scenarioFile(scenario, 'pair.json', cwd);
  await results('before #1', ['run', file]);
  await results('after', ['run', file, '--set', 'links.desk.bandwidth=400kbps']);
  const page = await open(context, results('both', ['compare', 'before #1', 'after']), PHONE);
  expect(await textOf(page.locator('.lede'))).toMatch(/^The largest change is at desk in news/);
  expect((await textsOf(page.locator('h2'))).slice(0, 4)).toEqual([
    'The largest changes',
    'What differs',
    'desk in news',
    'phone in news: no change',
  ]);
  expect(await textOf(page.locator('#changes'))).toMatch(
    /Throughput desk in news −50% (799|800) kb\/s (399|400) kb\/s/,
  );
  const change = await page.locator('#changes td').nth(1).boundingBox();
  expect(change.x + change.width).toBeLessThan(390);
  const legend = page.getByRole('figure', { name: 'Throughput over time: desk' }).locator('.legend .label');
  expect(await legend.allTextContents()).toEqual(['A: bandwidth 1Mbps', 'B: bandwidth 400kbps']);
  const files = (await linksOf(page.locator('.facts span a, #files a'))).map((href) => fileURLToPath(href));
  expect(files.slice(0, 2)).toEqual(['before #1', 'after'].map((name) => join(cwd, name, 'report.html')));
  expect(files.filter((one) => !existsSync(one))).toEqual([]);
  expectWholeInPdf(context, files.at(-1));
});

test('a reproduction has each reason below its claim, a figure of each miss, and a way to the runs', async (context) => {
  const folder = await results('paper', ['reproduce', 'rlm-sample-path', '--quick', '--jobs', '1']);
  const page = await open(context, folder);
  const section = page.locator('#rlm-sample-path');
  await section.waitFor();
  const rows = await section
    .locator('tbody tr')
    .evaluateAll((all) => all.map(({ cells }) => [cells.length, cells[0].innerText]));
  const unsettled = rows.filter((_, index) => rows[index + 1]?.[0] === 1).map(([, claim]) => claim);
  expect(unsettled.length).toBeGreaterThan(0);
  expect(await section.textContent()).not.toMatch(/Rows? \d/);
  for (const claim of unsettled) {
    await section.getByRole('figure', { name: claim }).locator('.bound').first().waitFor({ state: 'attached' });
  }
  await section.locator('table .opens').first().click();
  expect(await textOf(page.getByRole('dialog').locator('code'))).toMatch(/paper\/rlm-sample-path' --sweep-run \d+$/);
  for (const name of readdirSync(join(folder, 'figures'))) expectWholeInPdf(context, join(folder, 'figures', name));
});
