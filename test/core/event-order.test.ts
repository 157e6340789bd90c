import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LocalRun } from '../../runtime/local-run.ts';
import { loadScenario, openBundle } from '../../scenario/load-scenario.ts';
import { behindBottlenecks, oneLink } from '../support/networks.ts';
import { randomScenario } from '../support/random-scenario.ts';
import { runToEnd, simulate } from '../support/simulate.ts';

test("records depend neither on the scheduler's window, nor on leaves running ahead, nor on the trip through a bundle", () => {
  fc.assert(
    fc.property(randomScenario, fc.integer({ min: 1000, max: 5_000_000 }), (scenario, width) => {
      const { network, bundle } = loadScenario(scenario);
      expect(runToEnd(openBundle(bundle), {}, width, { inStep: true })).toEqual(runToEnd(network));
    }),
    { numRuns: 25 },
  );
});

test('records do not depend on the order in which the many nodes of a crowded window run', () => {
  const link = { bandwidth: '10Mbps', delay: '10ms' };
  const { network } = loadScenario({
    duration: '4s',
    routers: ['core'],
    hosts: ['source', { name: 'viewer', count: 400 }],
    links: [
      { from: 'source', to: 'core', ...link },
      { from: 'core', to: 'viewer', ...link, jitter: '5ms', loss: { rate: '2%' } },
    ],
    sessions: [{ protocol: 'whalm', sender: 'source', receivers: ['viewer'] }],
  });
  // Jitter leaves few nodes in a window of 0.1 ms, and most of them in one of 10 ms.
  expect(JSON.stringify(runToEnd(network, {}, 100_000))).toBe(JSON.stringify(runToEnd(network)));
});

test('pausing and taking snapshots change nothing', async () => {
  const { network } = loadScenario({ ...behindBottlenecks(['300kbps'], 2), duration: '60s', warmup: '7s' });
  const run = new LocalRun(network, { speed: 200 });
  const times = new Set();
  const watcher = setInterval(async () => {
    run.pause();
    times.add((await run.snapshot()).time);
    run.resume();
  }, 5);
  const { records } = await run.finished.finally(() => clearInterval(watcher));
  expect(times.size).toBeGreaterThan(1);
  expect(records).toEqual(runToEnd(network));
});

test("adding a host leaves the others' random streams alone", () => {
  const scenario = oneLink({ loss: { rate: '5%' }, jitter: '3ms' }, { jitter: true });
  const larger = {
    ...scenario,
    hosts: ['new', ...scenario.hosts],
    links: [{ ...scenario.links[0], to: 'new' }, ...scenario.links],
    sessions: [{ ...scenario.sessions[0], name: 'other', receivers: ['new'] }, ...scenario.sessions],
  };
  expect(simulate(larger).summary.receivers[1]).toEqual(simulate(scenario).summary.receivers[0]);
});

test('a paced run never gets ahead of the wall clock', async () => {
  const { network } = loadScenario(oneLink({}, {}, { duration: '400ms' }));
  const { wallSeconds, records } = await new LocalRun(network, { speed: 1 }).finished;
  expect(wallSeconds).toBeGreaterThanOrEqual(0.4);
  expect(records).toEqual(runToEnd(network));
});
