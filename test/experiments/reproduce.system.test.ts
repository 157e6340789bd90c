import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judgedSweepsOf, SETTING, sweepsOf } from '../../experiments/claims/paper.ts';
import { PAPERS } from '../../experiments/claims/papers/index.ts';
import { ENOUGH_SEEDS, FULL_VERDICTS } from '../../experiments/claims/verdict.ts';
import { openSweep } from '../../experiments/sweep/sweep-file.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { layercast, ROOT } from '../support/cli.ts';
import { folderWith } from '../support/plugins.ts';
import { mean } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';

const experiments = PAPERS.flatMap((paper) => paper.experiments);
const claims = experiments.flatMap((experiment) => experiment.claims);

test('every experiment has its own name, its sweep files, and claims that can fail and stand once', () => {
  expect(new Set(experiments.map(({ name }) => name)).size).toBe(experiments.length);
  expect(new Set(claims.map(({ says }) => says)).size).toBe(claims.length);
  for (const name of experiments.flatMap(sweepsOf)) expect(bundledSweeps().has(name), name).toBe(true);
  for (const { name, claims: own } of experiments) expect(own.length, name).toBeGreaterThan(0);
  for (const { says, accept } of claims) expect(Object.values(accept).some(Number.isFinite), says).toBe(true);
});

test('a claim that says "never" or "every" is judged on its worst seed, and --quick has too few to vouch for it', () => {
  const universal = claims.filter(({ says }) => /\b(never|every|each|all|no|always|throughout)\b/i.test(says));
  expect(universal.length).toBeGreaterThan(5);
  for (const { says, everySeed } of universal) expect(everySeed, says).toBe(true);
  for (const name of experiments.flatMap(sweepsOf))
    expect(openSweep(name).quick.seeds, name).toBeLessThan(ENOUGH_SEEDS);
});

test("a fitted value is one for its paper: all of the paper's experiments run with it and without", () => {
  for (const { name, fitted, experiments: own } of PAPERS) {
    const sweeps = own.filter(({ isOurOwn }) => !isOurOwn).flatMap(judgedSweepsOf);
    const settings = sweeps.map((sweep) => openSweep(sweep).vary.find((varied) => varied.name === SETTING));
    expect(new Set(settings.map(Boolean)), name).toEqual(new Set([fitted !== undefined]));
    if (fitted === undefined) continue;
    for (const { cases } of settings)
      expect(cases).toMatchObject([{ label: 'unfitted', changes: [] }, { label: 'fitted' }]);
    const changes = settings.map(({ cases }) => cases[1].changes.map(({ text }) => text));
    expect(new Set(changes.map(([first]) => first)).size, name).toBe(1);
  }
});

test("a reproduction judges its sweep's runs, resumes, and fills the docs' table", async () => {
  const cwd = folderWith({ 'page.md': 'Before\n<!-- claims -->\nstale\n<!-- /claims -->\nAfter\n' });
  const reproduce = (seeds) => layercast(['reproduce', 'rlm-sample-path', '--seeds', seeds, '--out', 'out'], { cwd });
  const first = await reproduce('3');
  expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d of 3 claims reproduced/) });
  const runs = readCsv(cwd, 'out/rlm-sample-path/runs.csv').filter(({ setting }) => setting === 'unfitted');
  expect(runs.map(({ seed }) => seed)).toEqual(['1001', '1002', '1003']);
  const times = runs.map((row) => Number(row.convergenceTime));
  const [convergence, ...others] = readCsv(cwd, 'out/claims.csv');
  expect(Number(convergence.mean)).toBeCloseTo(mean(times), 6);
  expect(others[0]).toMatchObject({
    everySeed: 'true',
    seedsOutside: '0',
    verdict: 'marginal',
    doubt: 'too few seeds',
  });
  const count = (wanted) => [convergence, ...others].filter(({ verdict }) => verdict === wanted).length;
  expect(JSON.parse(readFileSync(join(cwd, 'out/reproduction.json'), 'utf8')).claims).toEqual({
    reproduced: count('reproduced'),
    marginal: count('marginal'),
    notReproduced: count('not reproduced'),
    notTested: 0,
  });
  // The sample path, and a figure for each claim.
  expect(readdirSync(join(cwd, 'out/figures')).length).toBe(4);

  expect(await reproduce('3')).toMatchObject({ stdout: first.stdout, stderr: expect.stringContaining('9 were done') });
  expect(await reproduce('2')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });

  const update = () => spawnSync(process.execPath, [join(ROOT, 'scripts/update-claims.js'), 'out', 'page.md'], { cwd });
  expect(update().status).toBe(0);
  const page = readFileSync(join(cwd, 'page.md'), 'utf8');
  expect(page).toMatch(
    /^Before\n<!-- claims -->\n\n`layercast reproduce rlm-sample-path --seeds 3`: .* It took \d+ min/,
  );
  expect(page).toMatch(/\| Fig. 8 \| The receiver soon .* \| 22.5 s to 37.5 s \|.*<!-- \/claims -->\nAfter\n$/s);
  expect(page).not.toContain('stale');

  writeFileSync(join(cwd, 'out/claims.md'), 'Not tested: 2 of its runs failed or are not done.\n');
  expect(update().status).toBe(1);
  expect(readFileSync(join(cwd, 'page.md'), 'utf8')).toBe(page);
});

test('a claim about two sweeps runs both, and shows the worse', async () => {
  const cwd = folderWith({});
  expect(
    (await layercast(['reproduce', 'simulcast-start', '--seeds', '1', '--first-seed', '7', '--out', 'out'], { cwd }))
      .status,
  ).toBe(0);
  expect(readCsv(cwd, 'out/claims.csv').map((row) => row.worstSeed)).toEqual(['7', '7']);
  const sweeps = ['simulcast-tcp', 'simulcast-udp'];
  expect(readdirSync(join(cwd, 'out'))).toEqual(expect.arrayContaining(sweeps));
  expect(readCsv(cwd, 'out/claims.csv').map((row) => sweeps.includes(row.case))).toEqual([true, true]);
});

test('--quick gives no verdict on an experiment that it makes smaller', async () => {
  const cwd = folderWith({});
  const { stdout } = await layercast(['reproduce', 'layered-fec-block-failure', '--quick', '--seeds', '1'], { cwd });
  expect(stdout).toMatch(
    /is smaller, and settles nothing.*0 of 1 checks of our own hold, 1 marginal \(1 for want of runs\)/s,
  );
});

test("the README and the protocols' pages give the counts of the reproduction's page", () => {
  const textOf = (path) => readFileSync(join(ROOT, path), 'utf8').replace(/\s+/g, ' ');
  const rows = PAPERS.map(({ name, title, experiments: own }) => {
    const counts = new RegExp(`\\| ${title} \\|((?: \\d+ \\|){5})`)
      .exec(textOf('docs/reproduction.md'))[1]
      .match(/\d+/g)
      .map(Number);
    const total = own.flatMap((experiment) => (experiment.isOurOwn ? [] : experiment.claims)).length;
    expect(
      counts.reduce((sum, count) => sum + count),
      name,
    ).toBe(total);
    return counts;
  });
  const worded = (counts) => FULL_VERDICTS.map((verdict, index) => `${counts[index]} ${verdict}`).join(', ');
  PAPERS.forEach(({ name }, index) => expect(textOf(`docs/protocols/${name}.md`)).toContain(worded(rows[index])));
  expect(textOf('README.md')).toContain(worded(rows.reduce((sums, row) => sums.map((sum, index) => sum + row[index]))));
});

test('an unknown paper is refused with the nearest name', async () => {
  const { status, stderr } = await layercast(['reproduce', 'rml']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('did you mean "rlm"?')]);
});
