// The record holds Linux's own TCP on the same emulated paths, with the kernel's version: node bench/against-linux.js.
import { expect, test } from 'vitest';
import { flowsOf, likeLinux, LINUX_CASES, pathFigures, readLinuxRecord } from '../../bench/tcp-paths.js';
import { seeds, simulate } from '../support/simulate.ts';

const { kernel, runs } = readLinuxRecord();

/** A miss whose cause is not known. The manual states it, and it must neither grow nor go unnoticed. */
const THROUGHPUT_MISSES = { 'reordered-lossy': 0.25 };

test.each(Object.keys(runs))(`%s agrees with Linux ${kernel}, but for a known miss`, (name) => {
  const path = LINUX_CASES[name];
  const scenario = likeLinux(name);
  const isRandom = path.loss || path.reorder || path.flows.length > 1;
  const own = pathFigures(seeds(isRandom ? 3 : 1).map((seed) => flowsOf(simulate(scenario, { seed }).summary)));
  const linux = pathFigures(runs[name]);
  const error = Math.abs(own.throughput / linux.throughput - 1);
  expect(error).toBeLessThan(THROUGHPUT_MISSES[name] ?? 0.1);
  if (name in THROUGHPUT_MISSES) expect(error).toBeGreaterThan(0.1);
  expect(Math.abs(own.roundTrip / linux.roundTrip - 1)).toBeLessThan(0.2);
  if (new Set(path.flows).size > 1) expect(Math.abs(own.share - linux.share)).toBeLessThan(0.1);
});
