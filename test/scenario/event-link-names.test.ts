import { expect, test } from 'vitest';
import { loadScenario, openBundle } from '../../scenario/load-scenario.ts';
import { scenarioFile } from '../support/cli.ts';

const scenarioWith = (name, link) => `
duration: 2s
routers: [router]
hosts: [source, viewer]
links:
  - { name: ${name}, from: source, to: router, bandwidth: 1Mbps, delay: 1ms }
  - { name: last, from: router, to: viewer, bandwidth: 1Mbps, delay: 1ms }
sessions: [{ protocol: cbr, sender: source, receivers: [viewer] }]
events: [{ at: 1s, link: ${link}, set: { up: false } }]
`;

const downedIn = ({ links }) => [...new Set(links.filter(({ phases }) => !phases.at(-1).up).map(({ name }) => name))];

test.for(['01', '1.10', 'true'])('an event finds the link named %s, here and on a worker', (name) => {
  const { network, bundle } = loadScenario(scenarioFile(scenarioWith(name, name)));
  expect(downedIn(network)).toEqual([name]);
  expect(downedIn(openBundle(bundle))).toEqual([name]);
});

test.for(['1', '01'])('%s is an index where no link has that name', (link) => {
  expect(downedIn(loadScenario(scenarioFile(scenarioWith('first', link))).network)).toEqual(['last']);
});
