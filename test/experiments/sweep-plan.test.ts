import { expect, test } from 'vitest';
import { openSweep } from '../../experiments/sweep/sweep-file.ts';
import { planSweep } from '../../experiments/sweep/sweep-plan.ts';
import { amended } from '../../experiments/sweep/sweep.ts';
import { readVaryFlags } from '../../experiments/sweep/vary-flags.ts';
import { NO_PLUGINS } from '../../runtime/plugins/plugins.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { scenarioFile } from '../support/cli.ts';
import { codeBlocks } from '../support/manual.ts';

const planFile = (text) => planSweep(openSweep(scenarioFile(text, 'sweep.yaml')), NO_PLUGINS);
const planFlags = (...flags) => planSweep(amended(openSweep('demo'), { vary: readVaryFlags(flags) }), NO_PLUGINS);
const paramsOf = ({ combinations }) => combinations.map(({ bundle }) => bundle.resolved.sessions[0].params);

test("the docs' sweep file gives every combination of its values and cases, and has a smaller version", () => {
  const { sweep, combinations, runs } = planFile(codeBlocks('sweeps.md', 'yaml')[0]);
  expect([combinations.length, runs.length]).toEqual([3 * 3, 3 * 3 * 10]);
  expect(combinations[4].values).toEqual({ 'links.fast.bandwidth': '1Mbps', scheme: 'eager RLM' });
  expect(combinations[4].set).toEqual([
    'warmup=30s',
    'links.fast.bandwidth=1Mbps',
    'sessions.0.params.minJoinTimer=2s',
  ]);
  expect(planSweep(amended(sweep, sweep.quick), NO_PLUGINS).runs.length).toBe(3 * 2);
});

test('commas within a list do not split a value', () => {
  const params = paramsOf(planFlags('sessions.0.params.layers=[32kbps,64kbps],[96kbps]'));
  expect(params.map(({ layers }) => layers)).toEqual([['32kbps', '64kbps'], ['96kbps']]);
});

test.each([
  [['seed=1,2'], 'give their number with --seeds'],
  [['links.0.delay'], 'write PATH=A,B,C'],
  [['links.0.delay=1ms,,2ms'], 'a value is missing'],
  [['links.0.delay=1ms,1ms'], '1ms is given twice'],
  [['links.0.delay=1ms', 'links.0.delay=2ms'], 'varied twice'],
  [['protocol=rlm,cbr', 'sessions.0.params.bakcoff=3'], 'did you mean "backoff"?'],
  [['protocol=rlm,cbr', 'sessions.0.params.backoff=0'], 'sessions.0.params.backoff'],
])('--vary %j is refused', (flags, message) => {
  expect(() => planFlags(...flags)).toThrow(message);
});

test('more than 10,000 combinations are refused', () => {
  const delays = Array.from({ length: 101 }, (_, index) => `${index + 1}ms`).join();
  expect(() => planFlags(`links.0.delay=${delays}`, `links.1.delay=${delays}`)).toThrow('10,201 combinations are past');
});

test('each of the compared protocols gets the parameters that are its own, and the others are named', () => {
  const plan = planFlags('protocol=rlm,cbr', 'sessions.0.params.backoff=3', 'sessions.0.params.packetSize=500');
  const [rlm, cbr] = paramsOf(plan);
  expect(rlm).toMatchObject({ backoff: 3, packetSize: 500 });
  expect(cbr).toEqual({ rate: '1Mbps', jitter: false, packetSize: 500 });
  expect(plan.warnings).toContainEqual({
    message: expect.stringContaining('cbr runs without sessions.0.params.backoff'),
  });
});

test("a protocol that refuses the values written for the scenario's own falls back on its defaults", () => {
  const plan = planFlags('protocol=rlm,layered-fec');
  const [rlm, fec] = paramsOf(plan);
  expect(fec.layers).not.toEqual(rlm.layers);
  expect(plan.warnings).toContainEqual({ message: expect.stringContaining('layered-fec runs without') });
});

test.each([
  ['scenario: demo\nseed: 3', /sweep\.yaml:2:\d+: seed: unknown key; did you mean "seeds"/],
  ['scenario: demo\nshownLinks: [slw]', /sweep\.yaml:2:\d+: shownLinks: no link is named "slw"; did you mean "slow"/],
  ['scenario: nowhere.yaml', /sweep\.yaml:1:\d+: scenario: "nowhere.yaml" is neither/],
  ['scenario: demo\nvary:\n  links.0.delay:\n    - 1ms\n    - soon', /sweep\.yaml:5:\d+: links\.0\.delay/],
  ['scenario: demo\nvary:\n  links.slow.queue.limit: [10, .inf]', /sweep\.yaml:3:32: .*found Infinity/],
  ['scenario: demo\nvary:\n  kind: {}', /sweep\.yaml:3:\d+: kind has no cases/],
  ['seeds: 2\nscenario:\n  hosts: [a]\n  duration: long', /sweep\.yaml:4:\d+: duration/],
])('a mistake in a sweep file has its line: %j', (text, message) => {
  expect(() => planFile(text)).toThrow(message);
});

test('a misspelt name gets the nearest bundled sweep', () => {
  expect(() => openSweep('rlm-latenc')).toThrow('did you mean "rlm-latency"?');
});

test.each([...bundledSweeps().keys()])('the bundled sweep %s is valid, and no larger with --quick', (name) => {
  const sweep = openSweep(name);
  const [full, quick] = [{}, sweep.quick ?? {}].map((size) => planSweep(amended(sweep, size), NO_PLUGINS).runs.length);
  expect(quick).toBeLessThanOrEqual(full);
});
