import { expect, test } from 'vitest';
import { runWarnings } from '../../results/run-warnings.ts';
import { simulate } from '../support/simulate.ts';

const CHANNELS = ['ch1', 'ch2', 'ch3', 'ch4'];
const channels = (params, names = CHANNELS) =>
  names.map((name) => ({ name, protocol: 'cbr', sender: 'studio', receivers: ['tv'], params }));

function home(sessions, { line, tvs = 2, ...rest } = {}) {
  const results = simulate({
    duration: '30s',
    routers: ['edge', 'home'],
    hosts: ['studio', { name: 'tv', count: tvs }],
    links: [
      { from: 'studio', to: 'edge', bandwidth: '1Gbps', delay: '5ms', queue: 1000 },
      { from: 'edge', to: 'home', bandwidth: '10Mbps', delay: '10ms', ...line },
      { from: 'home', to: 'tv', bandwidth: '100Mbps', delay: '1ms' },
    ],
    sessions,
    ...rest,
  });
  return { ...results.summary, warnings: runWarnings(results).map(({ message }) => message) };
}

const ZAPPING = { line: { leaveLatency: '2s' }, zapping: [{ hosts: ['tv'], sessions: CHANNELS, stay: '2s' }] };
const oneEach = (count, params) =>
  Array.from({ length: count }, (_, index) => ({
    ...channels(params, [`to${index}`])[0],
    receivers: [`tv-${index + 1}`],
  }));

test.for([
  ['channels that overload a line through its leave latency', channels({ rate: '4Mbps' }), ZAPPING],
  ['channels that always overload it', channels({ rate: '4Mbps' }), {}],
  [
    'sources whose burst overflows a line that has room for them',
    oneEach(20, { rate: '100kbps' }),
    { tvs: 20, line: { queue: 10 } },
  ],
])('a run warns of %s, and lose by their order', ([, sessions, options]) => {
  expect(home(sessions, options).warnings).toContainEqual(
    expect.stringMatching(/lost from 0.0% to .* from edge to home: .* in step.*jitter: true/),
  );
});

test('with the jitter that the warning asks for, equal channels lose alike', () => {
  const { receivers, warnings } = home(channels({ rate: '4Mbps', jitter: true }));
  for (const { lossRate } of receivers) expect(lossRate).toBeCloseTo(1 - 10 / 16, 1);
  expect(warnings).toEqual([]);
});

test.for([
  ['fit', channels({ rate: '2Mbps' }), {}],
  ['lose only to the channel', channels({ rate: '2Mbps' }), { line: { loss: '5%' } }],
  ['are alone', channels({ rate: '12Mbps' }, ['ch1']), {}],
  [
    'take turns',
    [
      { ...channels({ rate: '2Mbps' })[0], stop: '10s' },
      { ...channels({ rate: '12Mbps' })[1], start: '10s' },
    ],
    {},
  ],
])('sources that %s get no warning', ([, sessions, options]) => {
  expect(home(sessions, options).warnings).toEqual([]);
});
