import { Emulation } from '../../engine/emulation.ts';
import { summarize } from '../../results/summarize.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';

/** Runs a network without a break, and gives its records. */
export function runToEnd(network, options = {}, window?, { inStep = false } = {}) {
  const emulation = new Emulation(network, { ...options, window });
  if (inStep) emulation.keepInStep();
  return emulation.finish();
}

/** Runs a network to its end in this process. */
export function simulateNetwork(network, runOptions) {
  const records = runToEnd(network, runOptions);
  const summary = summarize(network, { records, complete: true, workers: 0, wallSeconds: 0, lagSeconds: 0 });
  return { network, records, summary };
}

/** Runs a scenario (data, a path or a bundled name) in this process. `options` are those of `loadScenario`. */
export function simulate(source, options, runOptions) {
  return simulateNetwork(loadScenario(source, options).network, runOptions);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);
export const linkOf = (summary, from, to) => summary.links.find((link) => link.from === from && link.to === to);
export const outsideRun = (summary) => ({ ...summary, run: undefined });
