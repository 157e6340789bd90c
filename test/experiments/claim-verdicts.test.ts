import { expect, test } from 'vitest';
import { claimsCsv, claimsMarkdown, claimsPage } from '../../experiments/claims/claims-report.ts';
import { oursText, tally } from '../../experiments/claims/findings.ts';
import { judge } from '../../experiments/claims/verdict.ts';

const base = { says: 'It is | small.', paper: '1 to 2', measured: 'size', accept: { min: 1, max: 2 } };

/** Seeds count from 1. */
function judged(values, changes = {}, reduced = false) {
  const claim = { ...base, ...changes, measure: ([run]) => run.value };
  const runs = values.map((value, index) => ({ seed: index + 1, value }));
  return { claim, ...judge(claim, runs, reduced) };
}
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

test('every output has three counts, and a reason for each claim that is not reproduced', () => {
  const claims = [
    judged([1.4, 1.5, 1.6], { whyNot: 'Unsaid.' }),
    judged([1, 1.9, 2.8], { whyNot: 'Too wide.' }),
    judged([1.5], { whyNot: 'Unsaid.' }),
    judged([2.9, 3, 3.1], { whyNot: 'Too big.' }),
  ];
  const experiment = { name: 'e', title: 'E', source: 'Fig. 1', inferred: ['The delays.'] };
  const findings = [{ paper: { name: 'p', title: 'P' }, experiment, claims, figures: [] }];
  const counts = '1 of 4 claims reproduced, 2 marginal (1 for want of runs), 1 not reproduced';
  expect(tally(findings)).toBe(counts);
  expect(claimsPage(findings, 'command').lede).toBe(`${counts}.`);
  const table = claimsMarkdown(findings, 'command');
  expect(table).toContain('| P | 1 | 2 | 1 |');
  expect(table).toContain('| It is \\| small. | 1 to 2 | size | 1 to 2 | 3.00 ± 0.25 | **not reproduced** |');
  expect(table).toMatch(/Inferred: The delays\..*Row 2: Too wide\..*Row 3: .*too few seeds.*Row 4: Too big\./s);
  expect(table).not.toContain('Unsaid.');
  const [heading, ...rows] = claimsCsv(findings).trimEnd().split('\n');
  expect(heading).toMatch(
    /^paper,experiment,claim,paperValue,measured,unit,min,max,seeds,mean,low,high,verdict,inferred,/,
  );
  expect(rows.map((row) => row.split(',')[12])).toEqual(['reproduced', 'marginal', 'marginal', 'not reproduced']);
});
