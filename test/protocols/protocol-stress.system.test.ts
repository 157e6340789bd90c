import { describe, expect, test } from 'vitest';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { CONTESTANTS } from '../support/stress-contestants.ts';
import { EXEMPTIONS, exemptionFor } from '../support/stress-exemptions.ts';
import { runTrial } from '../support/stress-run.ts';
import { TRIALS } from '../support/stress-trials.ts';

// The same networks on every run. FC_SEED tries others.
const SEED = Number(process.env.FC_SEED ?? 1);

/** An exemption must be needed on one of these. */
const SEEDS_FOR_NEED = [1, 2, 3, 4, 5, 6, 7, 8];

const outcomes = new Map();

function checksOf(contestant, trial, seed) {
  const key = [contestant.name, trial.name, seed].join('|');
  if (!outcomes.has(key)) outcomes.set(key, Object.entries(runTrial(trial, contestant, seed)));
  return outcomes.get(key);
}

const isWithin = (value, { min = -Infinity, max = Infinity }) => value >= min && value <= max;
const takesPart = ({ name, isVariant }, { defaultsOnly, only }) =>
  !(defaultsOnly && isVariant) && (only?.test(name) ?? true);
const networksOf = (trial, seed) => Array.from({ length: trial.networks ?? 1 }, (_, network) => seed + 1000 * network);

function missedChecks(contestant, trial, seed) {
  return checksOf(contestant, trial, seed).flatMap(([check, { value, ...own }]) => {
    const bounds = exemptionFor(contestant, trial, check)?.instead ?? own;
    return isWithin(value, bounds) ? [] : [{ check, seed, value, ...bounds }];
  });
}

/** The exemption's trials and checks in which no contestant that it covers misses the usual bound. */
function needless(exemption) {
  const left = new Set([...exemption.trials, ...exemption.checks]);
  const trials = TRIALS.filter(({ name }) => exemption.trials.includes(name));
  for (const [trial, seed] of SEEDS_FOR_NEED.flatMap((one) => trials.map((each) => [each, one]))) {
    for (const contestant of CONTESTANTS.filter((one) => exemption.who.test(one.name) && takesPart(one, trial))) {
      if (!left.has(trial.name) && !exemption.checks.some((check) => left.has(check))) break;
      for (const [check, { value, ...own }] of networksOf(trial, seed).flatMap((one) =>
        checksOf(contestant, trial, one),
      )) {
        if (exemptionFor(contestant, trial, check) !== exemption || isWithin(value, own)) continue;
        left.delete(trial.name);
        left.delete(check);
      }
    }
  }
  return [...left];
}

describe.each(CONTESTANTS.map((contestant) => [contestant.name, contestant]))('%s', (_, contestant) => {
  const trials = TRIALS.filter((trial) => takesPart(contestant, trial));

  test.each(trials.map((trial) => [trial.name, trial]))('copes with %s', (_name, trial) => {
    expect(networksOf(trial, SEED).flatMap((seed) => missedChecks(contestant, trial, seed))).toEqual([]);
  });
});

test('only the gateway stays out, and the variants take part', () => {
  const names = CONTESTANTS.map(({ name }) => name);
  expect(BUILT_IN_PROTOCOLS.map(({ name }) => name).filter((name) => !names.includes(name))).toEqual(['udp']);
  expect(names).toEqual(
    expect.arrayContaining(['tcp variant=tahoe', 'tcp ecn=true', 'tcp variant=bbr', 'wmfc counting=report']),
  );
});

test.each(EXEMPTIONS.map((exemption) => [exemption.who, exemption.weakness, exemption]))(
  'the exemption of %s, because %s, has a bound and is still needed',
  (_who, _weakness, exemption) => {
    const { min, max } = exemption.instead;
    expect(min > 0 || max < Infinity).toBe(true);
    expect(needless(exemption), 'remove these from the exemption').toEqual([]);
  },
);
