import { describe, expect, test } from 'vitest';
import { pathsTo } from '../../core/flow-routes.ts';
import { MILLISECOND } from '../../core/time.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { layercast, scenarioFile } from '../support/cli.ts';
import { plainSearch, randomMesh } from '../support/meshes.ts';
import { seeds } from '../support/simulate.ts';

const SQUARE = `duration: 5s
routers: [a, b, c]
hosts: [s, r]
links:
  - { name: s-a, from: s, to: a, bandwidth: 10Mbps, delay: 1ms }
  - { name: a-b, from: a, to: b, bandwidth: 10Mbps, delay: 10ms }
  - { name: a-c, from: a, to: c, bandwidth: 10Mbps, delay: 10ms }
  - { name: b-r, from: b, to: r, bandwidth: 10Mbps, delay: 1ms }
  - { name: c-r, from: c, to: r, bandwidth: 10Mbps, delay: 1ms }
sessions: [{ protocol: cbr, sender: s, receivers: [r] }]
`;
const ROUTING = 'routing={ convergence: 200ms }';
const event = (at, link, set) => `{ at: ${at}, link: ${link}, set: { ${set} } }`;
const events = (...list) => `events=[${list.join(', ')}]`;
const CUT = event('1s', 'a-b', 'up: false');
const load = (set) => loadScenario(scenarioFile(SQUARE), { set });

/** Each path's start in milliseconds, and the router that it takes. */
function pathsOf(set) {
  const { network } = load(set);
  const paths = pathsTo(network, network.flows[0], 4);
  return paths.map(({ start, links }) => `${start / MILLISECOND} ${network.nodes[network.links[links[1]].to].name}`);
}

test.each([
  ["equal paths go by the file's order", [], ['0 b']],
  ['less delay comes before that', ['links.a-c.delay=9ms'], ['0 c']],
  ['less cost comes before less delay', ['links.a-c.delay=9ms', 'links.c-r.cost=1.5'], ['0 b']],
  [
    'costs add up exactly',
    ['links.a-b.cost=0.1', 'links.b-r.cost=0.2', 'links.a-c.cost=0.15', 'links.c-r.cost=0.15'],
    ['0 b'],
  ],
  ['the cost of the way back is for senders on the other side', ['links.a-b.reverse={ cost: 9 }'], ['0 b']],
  ['without routing a route stays', [events(CUT)], ['0 b']],
  ['a failure and a repair', [ROUTING, events(CUT, event('3s', 'a-b', 'up: true'))], ['0 b', '1200 c', '3200 b']],
  [
    'a short flap is followed as late as any change',
    [ROUTING, events(CUT, event('1050ms', 'a-b', 'up: true'))],
    ['0 b', '1200 c', '1250 b'],
  ],
  ['a link that is down from the start is never taken', [ROUTING, 'links.b-r.up=false'], ['0 c']],
  ['nor is one whose way back is down', [ROUTING, 'links.a-b.reverse={ up: false }'], ['0 c']],
  ['a new cost', [ROUTING, events(event('2s', 'a-b', 'cost: 5'))], ['0 b', '2200 c']],
  ['a new delay moves nothing', [ROUTING, events(event('2s', 'a-b', 'delay: 1s'))], ['0 b']],
  [
    'a host that is cut off keeps its last path',
    [ROUTING, events(CUT, event('2s', 'a-c', 'up: false'))],
    ['0 b', '1200 c'],
  ],
])('%s', (_, set, expected) => expect(pathsOf(set)).toEqual(expected));

test.each(seeds(20))('routes agree with a plain search as the links of mesh %i fail', (seed) => {
  const mesh = randomMesh(seed, { routers: 8 + 2 * seed, failures: 25 });
  const { network } = loadScenario(mesh, { programs: [] });
  const convergence = 100 * MILLISECOND;
  const changes = mesh.events.map(({ at }) => parseInt(at) * MILLISECOND + convergence);
  const wrong = [];
  let moves = 0;
  for (const root of network.nodes.slice(-3).map(({ id }) => id)) {
    const tree = network.routes.from(root);
    for (const time of [0, ...changes]) {
      const { best, measure } = plainSearch(network, root, time - convergence);
      for (const { id } of network.nodes) {
        const { links } = tree.pathAt(id, time);
        const found = measure(links);
        const isMoved = time > 0 && tree.uplink(id, time) !== tree.uplink(id, time - 1);
        moves += Number(isMoved);
        const isRight = best.has(id)
          ? JSON.stringify(found) === JSON.stringify(best.get(id))
          : found.cost === Infinity && (!isMoved || best.size === 1);
        if (!isRight || (id !== root && network.links[links[0]].from !== root)) wrong.push({ root, id, time });
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(moves).toBeGreaterThan(0);
});

test.each(seeds(5))('once all links of mesh %i are back, its routes are those without routing', (seed) => {
  const { routing, ...fixed } = randomMesh(seed, { routers: 30, failures: 25 });
  const [moved, kept] = [{ ...fixed, routing }, fixed].map((mesh) => {
    const { nodes, routes, duration } = loadScenario(mesh, { programs: [] }).network;
    return nodes.map(({ id }) => routes.from(nodes.length - 1).uplink(id, duration));
  });
  expect(moved).toEqual(kept);
});

describe('warnings', () => {
  const warnings = (set) => load(set).warnings.map(({ message }) => message);

  test.each([
    [
      ['links.b-r.up=false'],
      /^links.3: the path to "r" stays on the link from "b" to "r", which is down at 0s, .* add routing/,
    ],
    [[events(CUT)], /^events.0: .* from "a" to "b", which is down at 1s, although there is a way round it/],
    [['links.a-b.reverse={ up: false }', 'sessions.0.protocol=tcp'], /^links.1: .* a way round it/],
    [[ROUTING], /^routing.convergence: has no effect, since no route moves/],
    [[ROUTING, events(event('4900ms', 'a-b', 'up: false'))], /^routing.convergence: has no effect/],
    [[events(event('1s', 'a-b', 'cost: 5'))], /^events.0.set.cost: has no effect, since routes stay/],
    [['links.c-r=null', 'links.a-b.cost=5'], /^links.1.cost: has no effect, since there is only one path/],
  ])('%j gets one', (set, pattern) => expect(warnings(set)).toEqual([expect.stringMatching(pattern)]));

  test.each([
    ['no way round', [events(event('1s', 's-a', 'up: false'))]],
    ['a session that has stopped', ['sessions.0.stop=900ms', events(CUT)]],
    ['routes that move', [ROUTING, events(CUT)]],
    ['a link that is unused because it is down', [ROUTING, 'links.b-r.up=false']],
    ['a link that only the new path crosses', [ROUTING, events(CUT), 'links.a-c.loss={ rate: 1% }']],
  ])('%s gets none', (_, set) => expect(warnings(set)).toEqual([]));

  test('a way round that is down too is none', () => {
    expect(warnings(['links.a-c.up=false', events(CUT)]).join()).not.toMatch(/way round/);
  });
});

test.each([
  ['links.a-b.cost=0', /cost: .*0.001/],
  ['routing={ }', /routing.convergence: is missing/],
  ['routing={ convergence: 2h }', /at most 1h/],
])('%s is refused', (change, pattern) => expect(() => load([change])).toThrow(pattern));

test('check --routes prints each path, and when it changes', async () => {
  const set = [ROUTING, events(CUT), 'links.a-c.cost=4'].flatMap((change) => ['--set', change]);
  const { stdout } = await layercast(['check', scenarioFile(SQUARE), '--routes', ...set]);
  expect(stdout.slice(stdout.indexOf('\nRoutes\n'))).toBe(`
Routes
  cbr
    s → a → b → r (cost 3, delay 0.012 s)
      from 1.2 s: s → a → c → r (cost 6, delay 0.012 s)
`);
});
