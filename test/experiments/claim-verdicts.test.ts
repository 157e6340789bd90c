import { expect, test } from 'vitest';
import { claimsPage } from '../../experiments/claims/claims-page.ts';
import { claimsCsv, claimsMarkdown } from '../../experiments/claims/claims-report.ts';
import { countChecks, countClaims, countRows, tally } from '../../experiments/claims/counts.ts';
import { oursText, reasonOf } from '../../experiments/claims/findings.ts';
import { judgeExperiment } from '../../experiments/claims/judge-experiment.ts';
import { judge } from '../../experiments/claims/verdict.ts';

const base = { says: 'It is | small.', paper: '1 to 2', measured: 'size', accept: { min: 1, max: 2 } };

/** Seeds count from 1. */
const runsOf = (results, values) =>
  results.map((value, index) => ({ seed: index + 1, value, values: { sweep: 'e', ...values } }));

function judgedOn(runs, changes = {}, reduced = false) {
  const claim = { ...base, ...changes, measure: ([run]) => run.value };
  return judgeExperiment({ name: 'e', claims: [claim] }, runs, reduced).claims[0];
}
const judged = (values, changes, reduced) => judgedOn(runsOf(values), changes, reduced);
const judgedWithFit = (unfitted, fitted, changes) =>
  judgedOn([...runsOf(unfitted, { setting: 'unfitted' }), ...runsOf(fitted, { setting: 'fitted' })], changes);
const times = (count, value) => Array(count).fill(value);

// Three values d apart have the interval mean ± 4.303 d / √3 = mean ± 2.484 d.
test.each([
  [[1.3, 1.5, 1.7], 'reproduced'], // 1.003 to 1.997
  [[1.29, 1.5, 1.71], 'marginal'], // 0.978 to 2.022, though every value is inside
  [[1.9, 2.1, 2.3], 'marginal'], // 1.603 to 2.597, though the mean is outside
  [[-1, 1.5, 4], 'marginal'], // past both ends
  [[2.15, 2.25, 2.35], 'not reproduced'], // 2.002 to 2.498
  [[0.4, 0.5, 0.6], 'not reproduced'],
  [[1.5, 1.5, NaN], 'not reproduced'],
  [[1.5, 1.5, Infinity], 'not reproduced'],
])('against a range of 1 to 2, %j is %s', (values, verdict) => {
  expect(judged(values).verdict).toBe(verdict);
});

test('a tie meets "at least", and not "better than"', () => {
  const verdicts = [{ min: 1 }, { max: 1 }, { above: 1 }, { below: 1 }].map(
    (accept) => judged(times(10, 1), { accept }).verdict,
  );
  expect(verdicts).toEqual(['reproduced', 'reproduced', 'not reproduced', 'not reproduced']);
});

test('one seed refutes a "never" that the mean would pass', () => {
  const rates = [...times(6, 200), 32, ...times(3, 200)];
  expect(judged(rates, { accept: { min: 64 } }).verdict).toBe('reproduced');
  const never = judged(rates, { accept: { min: 64 }, everySeed: true });
  expect(never).toMatchObject({ verdict: 'not reproduced', worst: { seed: 7, value: 32 }, seedsOutside: 1 });
  expect(oursText(never)).toBe('32 (outside in 1 of 10 seeds)');
});

test('the worst case decides, however good the others are', () => {
  // The four have a mean of 0.9.
  const ratios = [-0.1, 0, 0.1].map((noise) => ({ a: 0.4 + noise, b: 0.4 + noise, c: 2 + noise, d: 0.8 + noise }));
  const smoother = { accept: { below: 1 } };
  expect(judged(ratios, smoother)).toMatchObject({ verdict: 'not reproduced', worst: { case: 'c' } });
  expect(oursText(judged(ratios, smoother))).toBe('2.00 ± 0.25 (c)');
  const others = ratios.map(({ a, b, d }) => ({ a, d, b }));
  expect(judged(others, smoother)).toMatchObject({ verdict: 'marginal', worst: { case: 'd' } });
});

test('both ends of a range are held against the cases', () => {
  const near = (low, high) => judged([-0.01, 0, 0.01].map((noise) => ({ low: low + noise, high: high + noise })));
  expect(near(0.5, 1.5)).toMatchObject({ verdict: 'not reproduced', worst: { case: 'low' } });
  expect(near(1.5, 2.5)).toMatchObject({ verdict: 'not reproduced', worst: { case: 'high' } });
  expect(near(1.4, 1.9)).toMatchObject({ verdict: 'reproduced', worst: { case: 'high' } });
});

test('a claim that measures nothing is not reproduced', () => {
  expect(judged(times(10, {})).verdict).toBe('not reproduced');
  expect(oursText(judged([1.5, NaN, 1.6]))).toBe('none (outside in 1 of 3 seeds)');
});

test.each([
  ['one seed inside', [1.5], {}],
  ['one seed outside', [3], {}],
  ['a few seeds that happen to agree', times(3, 1.5), {}],
  ['nine good seeds of a "never"', [...times(8, 1.5), 1.6], { everySeed: true }],
])('%s can settle nothing', (_, values, changes) => {
  expect(judged(values, changes)).toMatchObject({ verdict: 'marginal', doubt: 'too few seeds' });
});

test('ten good seeds vouch for a "never", and a single bad one refutes it', () => {
  expect(judged([...times(9, 1.5), 1.6], { everySeed: true }).verdict).toBe('reproduced');
  expect(judged([3], { everySeed: true }).verdict).toBe('not reproduced');
});

test('an experiment with fewer networks or less time settles nothing', () => {
  for (const value of [1.5, 3]) {
    expect(judged(times(10, value), {}, true)).toMatchObject({ verdict: 'marginal', doubt: 'a smaller experiment' });
  }
});

test('a calculation needs no seeds', () => {
  expect([2, 3].map((value) => judge({ ...base, measure: () => value }, []).verdict)).toEqual([
    'reproduced',
    'not reproduced',
  ]);
});

test.each([
  [20, 'reproduced', 'reproduced'],
  [19, 'consistent', 'not reproduced'],
  [2, 'consistent', 'not reproduced'],
  [1, 'marginal', 'not reproduced'],
  [0, 'not reproduced', 'not reproduced'],
])("a paper's single run that %i of 20 seeds give is %s", (like, fullVerdict, verdict) => {
  const values = [...times(like, 1.5), ...times(20 - like, 9)];
  expect(judged(values, { everySeed: true, oneRun: true })).toMatchObject({ fullVerdict, verdict });
  expect(judged(values, { everySeed: true }).fullVerdict).toBe(verdict);
});

test("a seed is like the paper's run only if all its cases are", () => {
  const halves = [...times(5, { a: 1.5, b: 9 }), ...times(5, { a: 9, b: 1.5 })];
  expect(judged(halves, { oneRun: true })).toMatchObject({ seedsLikePaper: 0, fullVerdict: 'not reproduced' });
  const some = judged([...halves, ...times(2, { a: 1.5, b: 1.5 })], { oneRun: true });
  expect(some.fullVerdict).toBe('consistent');
  expect(oursText(some)).toContain("like the paper's run in 2 of 12 seeds");
});

test('a mean inside the range does not reproduce a single run that few seeds give', () => {
  const twoOutcomes = (like) => [...times(like, 1.5), ...times(20, 0.9), ...times(20, 2.1)];
  const verdicts = [0, 10, 41].map((like) => judged(twoOutcomes(like), { oneRun: true }).fullVerdict);
  expect(verdicts).toEqual(['marginal', 'consistent', 'reproduced']);
});

test('a few seeds cannot tell whether a run is common', () => {
  for (const values of [[1.5, 9, 9], times(3, 9)]) {
    const few = judged(values, { everySeed: true, oneRun: true });
    expect(few).toMatchObject({ fullVerdict: 'marginal', doubt: 'too few seeds' });
  }
});

test.each([
  [1.5, 1.6, 'reproduced'],
  [3, 1.6, 'reproduced with a fitted value'],
  [1.5, 3, 'not reproduced'],
  [4, 3, 'not reproduced'],
])('with %d unfitted and %d fitted a claim is %s, and shows both', (unfitted, fitted, fullVerdict) => {
  const both = judgedWithFit(times(10, unfitted), times(10, fitted));
  expect(both).toMatchObject({ fullVerdict, ours: { mean: unfitted, samples: 10 } });
  expect(oursText(both)).toBe(`${fitted} fitted; ${unfitted} unfitted`);
});

test("a cause's evidence is measured on its own sweep, which has no part in the verdict", () => {
  const evidence = [{ measured: 'Without the load', sweep: 'idle', measure: ([run]) => ({ near: run.value }) }];
  const runs = [...runsOf([1.3, 1.5, 1.7], { sweep: 'idle' }), ...runsOf(times(10, 3))];
  const claim = judgedOn(runs, { whyNot: 'The load.', evidence });
  expect(claim).toMatchObject({ fullVerdict: 'not reproduced', ours: { mean: 3 } });
  expect(reasonOf(claim)).toBe('The load. Without the load: 1.50 ± 0.50 (near).');
});

test('every output tells the five verdicts and our own checks apart, and gives a reason for each shortfall', () => {
  const claims = [
    judged([1.4, 1.5, 1.6], { whyNot: 'Unsaid.' }),
    judged([1, 1.9, 2.8], { whyNot: 'Too wide.' }),
    judged([1.5], { whyNot: 'Unsaid.' }),
    judged([2.9, 3, 3.1], { whyNot: 'Too big.' }),
    judgedWithFit(times(10, 3), times(10, 1.5), { whyNot: 'An open value.' }),
    judged([...times(7, 9), ...times(3, 1.5)], { oneRun: true, whyNot: 'Chance.' }),
  ];
  const paper = { name: 'p', title: 'P', fitted: 'The epoch.' };
  const experiment = { name: 'e', title: 'E', source: 'Fig. 1', inferred: ['The delays.'], claims: [] };
  const own = { name: 'o', title: 'O', source: 'Section 2', isOurOwn: true, claims: [] };
  const findings = [
    { paper, experiment: own, claims: [claims[0], claims[3]], figures: [] },
    { paper, experiment, claims, figures: [] },
  ];
  const counts =
    '1 of 6 claims reproduced, 1 reproduced with a fitted value, 1 consistent, 2 marginal (1 for want of runs), ' +
    '1 not reproduced. 1 of 2 checks of our own hold, 0 marginal, 1 fail';
  expect(tally(findings)).toBe(counts);
  const calculated = findings.map((one) => ({ ...one, experiment: { ...one.experiment, sweeps: [] } }));
  const [page] = claimsPage(calculated, { command: 'command', path: '.', sweeps: [] });
  expect(page.lede).toEqual([`${counts}.`]);
  expect(page.sections.map(({ id }) => id)).toEqual(['papers', 'e', 'checks', 'o']);

  const table = claimsMarkdown(findings, 'command');
  expect(table).toContain('| P | 1 | 1 | 1 | 2 | 1 |');
  expect(table).toContain('| It is \\| small. | 1 to 2 | size | 1 to 2 | 3.00 ± 0.25 | **not reproduced** |');
  expect(table).toMatch(/Fitted: The epoch\..*Inferred: The delays\..*Row 2: Too wide\..*Row 3: .*too few seeds/s);
  expect(table).toMatch(/Row 4: Too big\..*Row 5: An open value\..*Row 6: Chance\..*Checks of our own.*holds.*fails/s);
  expect(table).not.toContain('Unsaid.');

  const [heading, ...rows] = claimsCsv(findings.slice(1)).trimEnd().split('\n');
  expect(heading).toMatch(
    /^paper,experiment,claim,paperValue,measured,unit,min,max,seeds,mean,low,high,verdict,inferred,/,
  );
  const column = (name) => rows.map((row) => row.split(',')[heading.split(',').indexOf(name)]);
  expect(column('verdict')).toEqual(['reproduced', 'marginal', 'marginal', ...times(3, 'not reproduced')]);
  expect(column('fullVerdict').slice(3)).toEqual(['not reproduced', 'reproduced with a fitted value', 'consistent']);
  expect(countRows(findings)).toEqual({ reproduced: 2, marginal: 2, notReproduced: 4, notTested: 0 });
  expect(countClaims(findings)).toMatchObject({ reproduced: 1, reproducedWithFittedValue: 1, consistent: 1 });
  expect(countChecks(findings)).toMatchObject({ reproduced: 1, notReproduced: 1 });
});
