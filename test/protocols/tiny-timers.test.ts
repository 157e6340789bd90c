import { expect, test } from 'vitest';
import { sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

const run = (protocol, params, duration = '2s') => simulate(sessionOverLink({ protocol, params }, {}, { duration }));

test.each([
  ['wmfc', 'updateInterval'],
  ['wmfc-loss', 'reportInterval'],
  ['simulcast', 'epoch'],
  ['rlm', 'minJoinTimer'],
])('%s refuses a tiny %s by name, and takes the least value that it suggests', (protocol, key) => {
  expect(() => run(protocol, { [key]: '1ns' })).toThrow(new RegExp(`${key}.*every 1ns.*use 10us or more`));
  expect(run(protocol, { [key]: '10us' }, '10ms').summary.complete).toBe(true);
});

test.each([
  ['tcp', { minTimeout: '1ns' }],
  ['simulcast', { reportInterval: '1ns' }],
  ['rlm', { detectionTime: '1ns', detectionDeviation: '0s', controlBandwidth: '1000Gbps' }],
])('%s runs with %j, since no timer follows it that far', (protocol, params) => {
  const { sessions, receivers } = run(protocol, params).summary;
  expect(receivers[0].packets).toBeGreaterThan(0);
  expect(sessions[0].controlPackets).toBeLessThan(3000);
});
