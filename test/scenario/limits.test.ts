// Each of these would take minutes, or more memory than this, if it were expanded before it is refused.
import { expect, test } from 'vitest';
import { layercast, scenarioFile } from '../support/cli.ts';

const HEAP = '--max-old-space-size=200';

const many = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const line = { bandwidth: '1Mbps', delay: '1ms' };
const session = (protocol, more) => (index) => ({
  name: `s${index}`,
  protocol,
  sender: 'source',
  receivers: ['viewer'],
  ...more,
});
const crowd = (more) => ({
  duration: '1000s',
  routers: ['edge'],
  hosts: ['source', { name: 'viewer', count: 100_000 }],
  links: [
    { from: 'source', to: 'edge', ...line },
    { name: 'last', from: 'edge', to: 'viewer', ...line },
  ],
  sessions: many(1, session('rlm')),
  ...more,
});
const inCell = (cell, more) =>
  crowd({ links: [{ from: 'source', to: 'edge', ...line }], cells: [{ accessPoint: 'edge', ...cell }], ...more });
const events = (link) => many(2000, (index) => ({ at: `${index + 1}ms`, link, set: { up: index % 2 === 1 } }));

test.for([
  [
    'hosts that zap among many sessions',
    crowd({
      sessions: many(300, session('rlm')),
      zapping: [{ hosts: 'viewer', sessions: many(300, (index) => `s${index}`), stay: '100s' }],
    }),
    /sessions\.5: .*limit of 500,000 receivers/,
  ],
  ['unicast receivers', crowd({ sessions: many(6, session('tcp')) }), /sessions\.5: .*limit of 500,000 receivers/],
  ['events on a cell', inCell({ stations: 'viewer' }, { events: events('edge') }), /events\.20: .*2,000,000 changes/],
  ['events on a group', crowd({ events: events({ from: 'edge', to: 'viewer' }) }), /events\.20: .*2,000,000 changes/],
  ['stations', inCell({ stations: [{ hosts: many(2000, () => 'viewer') }] }), /stations\.0: .*limit of 500,000 links/],
  ['links', crowd({ links: many(6, () => ({ from: 'edge', to: 'viewer', ...line })) }), /links\.5: .*500,000 links/],
  ['hosts in detail', crowd({ record: { detail: many(2000, () => 'viewer') } }), /record\.detail: .*limit of 1,000/],
  ['bins', crowd({ sessions: many(5, session('tcp')), record: { interval: '1ms' } }), /limit of 30,000,000 bins/],
])('too many %s are refused before they take memory', async ([, scenario, message]) => {
  const { status, stderr } = await layercast(['check', scenarioFile(scenario)], { env: { NODE_OPTIONS: HEAP } });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
});
