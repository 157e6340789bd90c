import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scenarioOf } from '../../experiments/score/plan-trial.ts';
import { markOf, tallyMarks } from '../../experiments/score/scoreboard.ts';
import { TRIALS } from '../../experiments/score/trials.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { openPage } from '../support/browser.ts';
import { layercast } from '../support/cli.ts';
import { codeBlocks } from '../support/manual.ts';
import { expectWholeInPdf } from '../support/pages.ts';
import { folderWith } from '../support/plugins.ts';
import { seeds, simulate } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';

const trial = (name) => TRIALS.find((one) => one.name === name);

test.each(TRIALS)('the networks of $name differ by the seed alone, and load without a warning', (one) => {
  const drawn = seeds(5).map((seed) => scenarioOf(one, seed, 'strata'));
  expect(scenarioOf(one, 1, 'rlm').links).toEqual(drawn[0].links);
  expect(new Set(drawn.map(({ links }) => JSON.stringify(links))).size).toBe(5);
  for (const scenario of drawn) {
    expect(loadScenario(scenario).warnings).toEqual([]);
    const rate = 1000 * parseInt(scenario.links[0].bandwidth);
    expect(rate >= 300e3 && rate <= 5e6).toBe(true);
  }
});

test('a constant stream gets the marks that arithmetic gives', () => {
  const scenario = scenarioOf(trial('paths'), 1, 'cbr');
  const [slow, , fast] = scenario.links.map(({ bandwidth }) => 1000 * parseInt(bandwidth));
  const { expectations } = simulate(scenario, { set: ['sessions.0.params.rate=1Mbps'] }).summary;
  const [fill, loss, queue] = trial('paths').measures.map((measure, index) =>
    markOf(measure, 'cbr', [expectations[index]]),
  );
  expect(fill.mean).toBeCloseTo(1e6 / fast, 2);
  expect(loss.mean).toBeCloseTo(1 - slow / 1e6, 2);
  expect(queue.mean).toBeCloseTo(1, 1);
  expect([fill, loss, queue].map(({ verdict }) => verdict)).toEqual(['missed', 'missed', 'missed']);
});

describe('a mark', () => {
  const [measure] = trial('tcp-red').measures;
  const found = (value) =>
    value === undefined ? undefined : { value, min: 0.5, max: 2, holds: value >= 0.5 && value <= 2 };

  test.each([
    [[0.6, 1, 1.9], 'met'],
    [[0.4, 1, 1.2], 'marginal'],
    [[1, 1, null], 'marginal'],
    [[1, 1, undefined], 'marginal'],
    [[0.1, 0.1, 2.8], 'missed'],
    [[1, 1, 9], 'missed'],
    [[null, null], 'missed'],
  ])('of %j is %s', (values, verdict) => {
    expect(markOf(measure, 'any', values.map(found)).verdict).toBe(verdict);
  });

  test('counts towards a demand only with the others of that demand', () => {
    const runs = (values) =>
      Object.entries(values).map(([protocol, value]) => ({
        seed: 1,
        values: { protocol },
        summary: { expectations: [found(value)] },
      }));
    const runsOf = new Map([
      [trial('tcp-droptail'), runs({ half: 1, whole: 1 })],
      [trial('tcp-red'), runs({ half: 3, whole: 1 })],
      [trial('cubic'), runs({ half: 1, whole: 3 })],
    ]);
    expect(tallyMarks(['half', 'whole'], [1], runsOf).ranking).toEqual([
      { protocol: 'whole', core: 1, further: 0 },
      { protocol: 'half', core: 0, further: 1 },
    ]);
  });
});

test("score ranks the tutorial's plug-in below strata, in the terminal, the files and the page", async (context) => {
  const cwd = folderWith({ 'delay.ts': codeBlocks('writing-a-protocol.md', 'ts')[0] });
  const args = ['score', 'delay', 'strata', '--plugin', 'delay.ts', '--seed', '103', '--seeds', '1', '--out', 'board'];
  const { status, stdout, stderr } = await layercast(args, { cwd });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^Demand +Asked +strata +delay$/m);
  expect(stdout).toMatch(/^Core demands met +8 of 8 +[1-6] of 8$/m);

  const again = await layercast([...args, '--json'], { cwd });
  expect(again.stderr).toContain('of which 24 were done before');
  expect(again.stdout).toBe(readFileSync(join(cwd, 'board/score.json'), 'utf8'));
  const { measures } = JSON.parse(again.stdout);
  expect(readCsv(cwd, 'board/score.csv').map(({ verdict }) => verdict)).toEqual(
    measures.flatMap(({ marks }) => marks.map(({ verdict }) => verdict)),
  );
  // The tutorial's protocol gives TCP everything.
  expect(measures.find(({ name }) => name === 'tcp-droptail').marks[1].verdict).toBe('missed');

  const page = await openPage(context, join(cwd, 'board/report.html'));
  expect(await page.textContent('.lede')).toContain('strata leads: it meets 8 of the 8');
  expect(await page.locator('.figures figure').count()).toBe(measures.length);
  const missed = page.locator('#core tr', { hasText: 'drop-tail' }).locator('td').nth(2);
  const [value] = measures.find(({ name }) => name === 'tcp-droptail').marks[1].values;
  expect(await missed.locator('small').textContent()).toBe(`misses network 103 (${Number(value.toPrecision(3))})`);
  await missed.getByRole('button').click();
  expect(await page.getByRole('dialog').textContent()).toMatch(
    /board\/tcp-droptail --sweep-run 1 --plugin .*delay\.ts.*core → edge\d+(\.\d+)?[kM]bps/,
  );
  await page.keyboard.press('Escape');
  expect(await page.locator('#tcp-droptail .bound').count()).toBe(2);
  expectWholeInPdf(context, join(cwd, 'board/figures', readdirSync(join(cwd, 'board/figures'))[0]));

  const title = await page.textContent('#tcp-droptail h2');
  await page.click('#tcp-droptail a');
  await page.getByRole('link', { name: 'Scoreboard' }).waitFor();
  expect(await page.textContent('h1')).toBe(title);
  expect(await page.locator('#expectations th').allTextContents()).toEqual(['Expected', 'delay', 'strata']);
  expect(await page.locator('#expectations .bad').first().textContent()).toBe('fails in 1 of 1');
});

test.each([
  [['strta'], 'unknown protocol "strta"; did you mean "strata"?'],
  [['udp'], 'udp'],
  [['rlm', '--seeds', '5000'], '1000 networks at most'],
  [[], 'missing required argument'],
])('score %j is refused', async (args, message) => {
  const { status, stderr } = await layercast(['score', ...args], { cwd: folderWith({}) });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
