import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claimsMarkdown } from '../experiments/claims/claims-report.ts';
import { PAPERS } from '../experiments/claims/papers/index.ts';
import { judge, verdictText } from '../experiments/claims/verdict.ts';
import { bundledSweeps } from '../scenario/bundled-scenarios.ts';
import { layercast, ROOT } from './support/cli.ts';
import { folderWith } from './support/plugins.ts';
import { mean } from './support/simulate.ts';
import { readCsv } from './support/tables.ts';

const claim = { says: 'It is | small.', paper: '1 to 2', measured: 'size', accept: { min: 1, max: 2 } };
const judged = (values) =>
  judge(
    { ...claim, measure: ([run]) => run.value },
    values.map((value, seed) => ({ seed, value })),
  );

test.each([
  [[1.4, 1.5, 1.6], 'reproduced'],
  [[1, 1.9, 2.8], 'reproduced (marginal)'],
  [[1.2, 2.1, 3], 'not reproduced (marginal)'],
  [[0.4, 0.5, 0.6], 'not reproduced'],
  [[1.5, 1.5, NaN], 'not reproduced'],
])('against a range of 1 to 2, %j is %s', (values, verdict) => {
  expect(verdictText(judged(values))).toBe(verdict);
});

test('the table marks an inferred network, and gives a reason only for a claim that does not hold', () => {
  const experiment = { name: 'e', title: 'E', source: 'Fig. 1', inferred: 'The delays.' };
  const table = (values) => {
    const claims = [{ claim: { ...claim, whyNot: 'Too big.' }, ...judged(values) }];
    return claimsMarkdown([{ paper: { title: 'P' }, experiment, seeds: 1, claims }], 'command');
  };
  expect(table([3])).toContain('| It is \\| small. | 1 to 2 | size | 1 to 2 | 3 | **not reproduced** |');
  expect(table([3])).toMatch(/Inferred: The delays\..*Too big\./s);
  expect(table([2])).not.toContain('Too big.');
});

test('every experiment has its own name, its sweep file, and claims that can fail', () => {
  const experiments = PAPERS.flatMap((paper) => paper.experiments);
  expect(new Set(experiments.map(({ name }) => name)).size).toBe(experiments.length);
  for (const { name, calculation, claims } of experiments) {
    expect(calculation || bundledSweeps().has(name), name).toBe(true);
    expect(claims.length, name).toBeGreaterThan(0);
    for (const { says, accept } of claims) expect([accept.min, accept.max].some(Number.isFinite), says).toBe(true);
  }
});

test("a reproduction judges its sweep's runs, resumes, and fills the docs' table", async () => {
  const cwd = folderWith({ 'page.md': 'Before\n<!-- claims -->\nstale\n<!-- /claims -->\nAfter\n' });
  const reproduce = (seeds) => layercast(['reproduce', 'rlm-sample-path', '--seeds', seeds, '--out', 'out'], { cwd });
  const first = await reproduce('3');
  expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d of 3 claims reproduced/) });
  const times = readCsv(cwd, 'out/rlm-sample-path/runs.csv').map((row) => Number(row.convergenceTime));
  const [convergence, ...others] = readCsv(cwd, 'out/claims.csv');
  expect(Number(convergence.mean)).toBeCloseTo(mean(times), 6);
  expect(others.map(({ verdict }) => verdict)).toEqual(Array(2).fill(expect.stringMatching(/^reproduced/)));
  expect(readdirSync(join(cwd, 'out/figures')).length).toBe(1);

  expect(await reproduce('3')).toMatchObject({ stdout: first.stdout, stderr: expect.stringContaining('3 were done') });
  expect(await reproduce('2')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });

  const update = () => spawnSync(process.execPath, [join(ROOT, 'scripts/update-claims.js'), 'out', 'page.md'], { cwd });
  expect(update().status).toBe(0);
  const page = readFileSync(join(cwd, 'page.md'), 'utf8');
  expect(page).toMatch(
    /^Before\n<!-- claims -->\n\n`layercast reproduce rlm-sample-path --seeds 3`: .* It took \d+ min/,
  );
  expect(page).toMatch(/\| "about half a minute" \|.*<!-- \/claims -->\nAfter\n$/s);
  expect(page).not.toContain('stale');

  writeFileSync(join(cwd, 'out/claims.md'), 'Not tested: 2 of its runs failed or are not done.\n');
  expect(update().status).toBe(1);
  expect(readFileSync(join(cwd, 'page.md'), 'utf8')).toBe(page);
});

test('an unknown paper is refused with the nearest name', async () => {
  const { status, stderr } = await layercast(['reproduce', 'rml']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('did you mean "rlm"?')]);
});
