import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { oneLink } from '../support/networks.ts';

const wire = (from, to) => ({ from, to, bandwidth: '1Mbps', delay: '1ms' });
const campus = (session, options) =>
  loadScenario(
    {
      duration: '100s',
      routers: ['core', { name: 'edge', count: 2 }],
      hosts: [
        { name: 'server', count: 4 },
        { name: 'client', count: 4 },
      ],
      links: [wire('server', 'core'), wire('core', 'edge'), { name: 'last.mile', ...wire('edge', 'client') }],
      sessions: [{ name: 's', sender: 'server', receivers: ['client'], ...session }],
    },
    options,
  ).network;

const flowsOf = ({ flows, nodes }) =>
  flows.map(({ sender, receivers }) => [sender, ...receivers.keys()].map((id) => nodes[id].name).join(' '));

test('a link between two groups divides the larger evenly among the smaller', () => {
  const { links, nodes } = campus({ protocol: 'tcp' });
  const access = links.filter(({ to }) => nodes[to].group === 'client');
  expect(access.map(({ from }) => nodes[from].name)).toEqual(['edge-1', 'edge-1', 'edge-2', 'edge-2']);
});

test('a unicast session pairs equal groups, and gives one sender a flow for each receiver', () => {
  expect(flowsOf(campus({ protocol: 'tcp' }))).toEqual([1, 2, 3, 4].map((index) => `server-${index} client-${index}`));
  const fromOne = { sender: 'server-2', receivers: ['client-1', 'client-3'] };
  expect(flowsOf(campus({ protocol: 'tcp', ...fromOne }))).toEqual(['server-2 client-1', 'server-2 client-3']);
  expect(flowsOf(campus({ protocol: 'tcp', sender: 'server-1', receivers: 'client-2' }))).toEqual([
    'server-1 client-2',
  ]);
  expect(flowsOf(campus({ protocol: 'cbr', ...fromOne }))).toEqual(['server-2 client-1 client-3']);
});

test('spread draws start times uniformly', () => {
  const session = { protocol: 'rlm', sender: 'server-1', start: '30s', spread: '90s' };
  const starts = [1, 2, 3, 4, 5].flatMap((seed) => [
    ...campus(session, { set: ['hosts.client.count=1200', `seed=${seed}`] }).flows[0].receivers.values(),
  ]);
  const standardDeviation = Math.sqrt(6000 * (1 / 3) * (2 / 3));
  for (const from of [30e9, 60e9, 90e9]) {
    const count = starts.filter((start) => start >= from && start < from + 30e9).length;
    expect(Math.abs(count - 2000)).toBeLessThan(4 * standardDeviation);
  }
});

test('--set finds a link by its name', () => {
  const { links } = campus({ protocol: 'tcp' }, { set: ['links.last.mile.queue.limit=7'] });
  expect(links.filter(({ phases }) => phases[0].queue.limit === 7)).toHaveLength(8);
});

test('loss goes one way, the rest both, and reverse overrides the way back, in links and in events', () => {
  const link = { jitter: '2ms', loss: { rate: '1%' }, reverse: { bandwidth: '1Mbps' } };
  const events = [{ at: '5s', link: { from: 'b', to: 'a' }, set: { delay: '1ms', loss: { rate: '2%' } } }];
  const { network } = loadScenario(oneLink(link, {}, { events }));
  const brief = ({ phases }) =>
    phases.map(({ bandwidth, delay, jitter, loss }) => [bandwidth, delay, jitter, loss?.lossInGood]);
  expect(network.links.map(brief)).toEqual([
    [
      [10e6, 10e6, 2e6, 0.01],
      [10e6, 1e6, 2e6, 0.01],
    ],
    [
      [1e6, 10e6, 2e6, undefined],
      [1e6, 1e6, 2e6, 0.02],
    ],
  ]);
  expect(network.lookahead).toBe(1e6);
});

test("a scenario whose name is removed by --set takes its file's", () => {
  expect(loadScenario('demo', { set: ['name=other', 'name=null'] }).network.name).toBe('demo');
});

test('null for a key that is not there changes nothing', () => {
  const scenario = oneLink({ jitter: '2ms', reverse: { bandwidth: '1Mbps' } }, {});
  const set = ['links.0.reverse.jitter=null', 'links.0.loss=null', 'warmup=null', 'sessions.0.params.rate=null'];
  const [plain, changed] = [[], set].map((set) => loadScenario(scenario, { set }));
  expect([changed.bundle, changed.network.links]).toEqual([plain.bundle, plain.network.links]);
});
