import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { countActors, parseShards, placeByRole, ROLES, workersOf } from '../../scenario/placement/shards.ts';
import { randomScenario } from '../support/random-scenario.ts';

const link = { bandwidth: '1Mbps', delay: '10ms' };

/** The worker of each of a role's actors. */
function shardsOf(network, { nodes, links }, role) {
  if (role === 'linkshaper') {
    const wired = network.links.filter(({ id, cell }) => id % 2 === 0 && cell === undefined).map(({ id }) => id);
    return [...wired, ...network.cells.map((cell) => cell.links[0])].map((id) => links[id]);
  }
  return network.nodes.filter((node) => node.role === role).map(({ id }) => nodes[id]);
}

test('a subtree stays on one shard, however the scenario orders its hosts', () => {
  const viewers = Array.from({ length: 12 }, (_, index) => `v${index}`);
  const { network } = loadScenario({
    duration: '1s',
    routers: ['core', 'e0', 'e1', 'e2'],
    hosts: ['source', ...viewers],
    links: [
      ...viewers.map((to, index) => ({ from: `e${index % 3}`, to, ...link })),
      ...['source', 'e0', 'e1', 'e2'].map((to) => ({ from: 'core', to, ...link })),
    ],
    sessions: [{ protocol: 'cbr', sender: 'source', receivers: viewers }],
  });
  const { nodes } = placeByRole(network, parseShards('receiver=3'));
  const shardsBehind = (edge) =>
    network.links
      .filter(({ from, to }) => network.nodes[from].name === edge && network.nodes[to].role === 'receiver')
      .map(({ to }) => nodes[to]);
  expect(['e0', 'e1', 'e2'].map((edge) => shardsBehind(edge).join('')).sort()).toEqual(['1111', '2222', '3333']);
});

test('shards are even to within one actor, and both directions of a link, and all of a cell, share one', () => {
  fc.assert(
    fc.property(randomScenario, fc.integer({ min: 1, max: 6 }), (data, count) => {
      const { network } = loadScenario(data);
      const workerCounts = Object.fromEntries(ROLES.map((role) => [role, count]));
      const placement = placeByRole(network, workerCounts);
      for (const role of ROLES) {
        const shards = shardsOf(network, placement, role).map((worker) => workersOf(workerCounts)[worker].shard);
        const sizes = Array.from({ length: count }, (_, index) => shards.filter((shard) => shard === index).length);
        expect(sizes.reduce((sum, size) => sum + size)).toBe(countActors(network)[role]);
        expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      }
      placement.links.forEach((shard, id) => expect(placement.links[id ^ 1]).toBe(shard));
      for (const { links } of network.cells) expect(new Set(links.map((id) => placement.links[id])).size).toBe(1);
    }),
    { numRuns: 40 },
  );
});

test('--shards forgives spaces and letter case, and gives a role that is left out one shard', () => {
  expect(parseShards(' Router = 2, receiver=4,')).toEqual({ sender: 1, receiver: 4, router: 2, linkshaper: 1 });
});

test.each([
  ['routers=2', 'there is no role "routers"'],
  ['router=0', 'at least one shard'],
  ['router=1.5', 'cannot read "router=1.5"'],
  ['4', 'as in router=2,receiver=4'],
  ['router=2,router=3', 'router is given twice'],
  ['receiver=5000', 'at most 1024'],
])('--shards %s is refused', (text, message) => {
  expect(() => parseShards(text)).toThrow(message);
});
