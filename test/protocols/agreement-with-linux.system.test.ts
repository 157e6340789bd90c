// The record holds Linux's own TCP on the same emulated paths, with the kernel's version: node bench/against-linux.js.
import { expect, test } from 'vitest';
import { flowsOf, likeLinux, LINUX_CASES, pathFigures, readLinuxRecord } from '../../bench/tcp-paths.js';
import { seeds, simulate } from '../support/simulate.ts';

const { kernel, runs } = readLinuxRecord();

test.each(Object.keys(runs))(`%s agrees with Linux ${kernel}`, (name) => {
  const path = LINUX_CASES[name];
  const scenario = likeLinux(name);
  const isRandom = path.loss || path.reorder || path.flows.length > 1;
  const own = pathFigures(seeds(isRandom ? 3 : 1).map((seed) => flowsOf(simulate(scenario, { seed }).summary)));
  const linux = pathFigures(runs[name]);
  expect(Math.abs(own.throughput / linux.throughput - 1)).toBeLessThan(0.1);
  expect(Math.abs(own.roundTrip / linux.roundTrip - 1)).toBeLessThan(0.2);
  if (new Set(path.flows).size > 1) expect(Math.abs(own.share - linux.share)).toBeLessThan(0.1);
});
