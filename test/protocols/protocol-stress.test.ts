import { describe, expect, test } from 'vitest';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { CONTESTANTS } from '../support/stress-contestants.ts';
import { EXEMPTIONS, exemptionFor } from '../support/stress-exemptions.ts';
import { runTrial } from '../support/stress-run.ts';
import { TRIALS } from '../support/stress-trials.ts';

// The same networks on every run. FC_SEED tries others.
const SEED = Number(process.env.FC_SEED ?? 1);

function missedChecks(contestant, trial, seed) {
  return Object.entries(runTrial(trial, contestant, seed)).flatMap(([check, { value, ...bounds }]) => {
    const exemption = exemptionFor(contestant, trial, check);
    if (exemption && !exemption.instead) return [];
    const { min = -Infinity, max = Infinity } = exemption?.instead ?? bounds;
    return value >= min && value <= max ? [] : [{ check, seed, value, ...bounds, ...exemption?.instead }];
  });
}

describe.each(CONTESTANTS.map((contestant) => [contestant.name, contestant]))('%s', (_, contestant) => {
  const trials = TRIALS.filter(
    ({ defaultsOnly, only }) => !(defaultsOnly && contestant.isVariant) && (only?.test(contestant.name) ?? true),
  );

  test.each(trials.map((trial) => [trial.name, trial]))('copes with %s', (_name, trial) => {
    const seeds = Array.from({ length: trial.networks ?? 1 }, (_value, network) => SEED + 1000 * network);
    expect(seeds.flatMap((seed) => missedChecks(contestant, trial, seed))).toEqual([]);
  });
});

test('only the gateway stays out, and the variants take part', () => {
  const names = CONTESTANTS.map(({ name }) => name);
  expect(BUILT_IN_PROTOCOLS.map(({ name }) => name).filter((name) => !names.includes(name))).toEqual(['udp']);
  expect(names).toEqual(
    expect.arrayContaining(['tcp variant=tahoe', 'tcp ecn=true', 'tcp variant=bbr', 'wmfc counting=report']),
  );
});

test.each(EXEMPTIONS)(
  'the exemption because $weakness names a contestant and trials that exist',
  ({ who, trials = [] }) => {
    expect(CONTESTANTS.some(({ name }) => who.test(name))).toBe(true);
    expect(TRIALS.map(({ name }) => name)).toEqual(expect.arrayContaining(trials));
  },
);
