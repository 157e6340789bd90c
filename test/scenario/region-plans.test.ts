import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { placeRegions, placeWorkers, regionsThatPay } from '../../scenario/placement/choose-placement.ts';
import { longestRound } from '../../scenario/placement/placement.ts';
import { parseShards } from '../../scenario/placement/shards.ts';
import { randomScenario } from '../support/random-scenario.ts';

/** Sites of 100 viewers, each behind a bottleneck of its own. */
function sites(bandwidths, { trunk = '10ms', access = '200us', duration = '150s', protocol = 'rlm' } = {}) {
  return loadScenario({
    duration,
    routers: ['core', ...bandwidths.map((_, site) => `edge${site}`)],
    hosts: ['source', ...bandwidths.map((_, site) => ({ name: `site${site}`, count: 100 }))],
    links: [
      { from: 'source', to: 'core', bandwidth: '100Mbps', delay: trunk },
      ...bandwidths.flatMap((bandwidth, site) => [
        { from: 'core', to: `edge${site}`, bandwidth, delay: trunk },
        { from: `edge${site}`, to: `site${site}`, bandwidth: '10Mbps', delay: access },
      ]),
    ],
    sessions: [{ protocol, sender: 'source', receivers: bandwidths.map((_, site) => `site${site}`) }],
  }).network;
}

const alike = (count) => Array(count).fill('1.5Mbps');

function plan(network, wanted, carrier = 'threads') {
  const warnings = [];
  const placement = placeRegions(network, wanted, carrier, (found) => warnings.push(...found));
  const regionOf = (name) => placement.nodes[network.nodes.findIndex((node) => node.name === name)];
  const viewers = Array(placement.workers).fill(0);
  for (const { id, role } of network.nodes) if (role === 'receiver') viewers[placement.nodes[id]]++;
  return { ...placement, round: longestRound(network, placement), regionOf, viewers, warnings };
}

test.each(['200us', '10ms'])('sites on access links of %s stay whole, and are shared evenly', (access) => {
  const { round, viewers, warnings } = plan(sites(alike(12), { access }), 4);
  expect({ round, viewers, warnings }).toEqual({ round: 10e6, viewers: [300, 300, 300, 300], warnings: [] });
});

test('regions are balanced by the packets that their paths allow, and not by their nodes', () => {
  const { regionOf, viewers } = plan(sites(['1Mbps', ...Array(5).fill('200kbps')], { protocol: 'cbr' }), 2);
  expect(viewers[regionOf('edge0')]).toBe(100);
});

test('a network with too few long links gets fewer regions, and says so', () => {
  expect(plan(sites(alike(2)), 16, 'nats')).toMatchObject({
    workers: 4,
    round: 10e6,
    warnings: [{ source: '--workers', message: expect.stringContaining('runs as 4 regions, not 16') }],
  });
  expect(plan(sites(alike(4), { trunk: '20us', access: '10us' }), 2)).toMatchObject({
    workers: 1,
    warnings: [{ message: expect.stringContaining('one region') }],
  });
});

test('a round is no longer than the least delay that a cut link ever has', () => {
  const link = { bandwidth: '1Mbps', delay: '40ms' };
  const { network } = loadScenario({
    duration: '10s',
    hosts: ['a', 'b'],
    links: [{ from: 'a', to: 'b', ...link }],
    sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'] }],
    events: [{ at: '5s', link: 0, set: { reverse: { delay: '7ms' } } }],
  });
  expect(plan(network, 2)).toMatchObject({ workers: 2, round: 7e6 });
});

test('every region has a node, a link lives with the node that feeds it, and no cell is cut', () => {
  fc.assert(
    fc.property(randomScenario, fc.integer({ min: 1, max: 8 }), (scenario, wanted) => {
      const { network } = loadScenario(scenario);
      const { workers, nodes, links } = plan(network, wanted);
      expect(workers).toBeLessThanOrEqual(wanted);
      expect(new Set(nodes)).toEqual(new Set(Array(workers).keys()));
      expect([...links]).toEqual(network.links.map(({ from }) => nodes[from]));
      for (const { from, to, cell } of network.links) if (cell !== undefined) expect(nodes[from]).toBe(nodes[to]);
    }),
    { numRuns: 40 },
  );
});

test('a run takes threads unasked only if it is large, can be cut, and has the cores', () => {
  expect(regionsThatPay(sites(alike(60)), 2)?.workers).toBe(2);
  expect(regionsThatPay(sites(alike(60)), 1)).toBeUndefined();
  expect(regionsThatPay(sites(alike(2), { duration: '30s' }), 8)).toBeUndefined();
  expect(regionsThatPay(sites(alike(60), { trunk: '10us', access: '10us' }), 8)).toBeUndefined();
});

test('a split by role that will be slow names the flag that helps', () => {
  const warningsOf = (network) => {
    const warnings = [];
    placeWorkers(network, parseShards(), (found) => warnings.push(...found));
    return warnings.map(({ message }) => message);
  };
  expect(warningsOf(sites(alike(2), { duration: '100s' }))).toEqual([
    expect.stringMatching(/slow.* 500,000 rounds.*--workers 2/),
  ]);
  expect(warningsOf(sites(alike(2), { duration: '30s', access: '10ms' }))).toEqual([]);
});

test('unasked, 500 DASH viewers take two cores, with the server apart from most of them, and 64 flows take one', () => {
  const networkOf = (name) =>
    loadScenario(new URL(`../../bench/scenarios/${name}.yaml`, import.meta.url).pathname).network;
  const network = networkOf('dash');
  const { workers, nodes } = regionsThatPay(network, 2);
  const origin = network.nodes.find(({ name }) => name === 'origin');
  expect(workers).toBe(2);
  expect(network.nodes.filter(({ id }) => nodes[id] !== nodes[origin.id]).length).toBeGreaterThan(400);
  expect(regionsThatPay(networkOf('cubic'), 2)).toBeUndefined();
});
