import { expect, test } from 'vitest';
import { describeScenario } from '../../cli/describe-scenario.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { audience, channel, visitsIn } from '../support/audiences.ts';
import { layercast, scenarioFile } from '../support/cli.ts';
import { mean, simulate } from '../support/simulate.ts';

const COUNT = 4000;
const DRAWN = {
  bandwidth: { uniform: ['1Mbps', '9Mbps'] },
  delay: { lognormal: { median: '20ms', sigma: 0.5 } },
  loss: { rate: { choice: ['0%', '1%', '10%'], weights: [6, 3, 1] } },
};

/** By the viewer's name. */
function linesOf(source, options?) {
  const { links, nodes } = loadScenario(source, options).network;
  const lines = links.filter(({ to }) => nodes[to].group === 'viewer');
  return new Map(
    lines.map(({ to, phases: [{ bandwidth, delay, loss }] }) => [
      nodes[to].name,
      { bandwidth, delay, loss: loss?.lossInGood ?? 0 },
    ]),
  );
}

/** Kolmogorov's distance from the uniform distribution, scaled so that 1.95 is its 99.9% point. */
function distanceFromUniform(shares) {
  const gaps = shares
    .toSorted((a, b) => a - b)
    .map((share, rank) => Math.max(share - rank / shares.length, (rank + 1) / shares.length - share));
  return Math.max(...gaps) * Math.sqrt(shares.length);
}

test('drawn values follow their distributions, and are independent of each other', () => {
  const lines = [...linesOf(audience(COUNT, channel('news'), DRAWN)).values()];
  const shares = lines.map(({ bandwidth }) => (bandwidth - 1e6) / 8e6);
  expect(distanceFromUniform(shares)).toBeLessThan(1.95);

  // Four standard errors: 1/√n for the mean of a standard normal, and √(2/n) for its variance.
  const error = 4 / Math.sqrt(COUNT);
  const normals = lines.map(({ delay }) => Math.log(delay / 20e6) / 0.5);
  expect(Math.abs(mean(normals))).toBeLessThan(error);
  expect(Math.abs(mean(normals.map((z) => z * z)) - 1)).toBeLessThan(error * Math.SQRT2);
  expect(Math.abs(mean(normals.map((z) => Number(z < 1))) - 0.8413)).toBeLessThan(error * 0.366);
  expect(Math.abs(mean(normals.map((z, index) => z * (shares[index] - 0.5) * Math.sqrt(12))))).toBeLessThan(error);

  for (const [rate, p] of [
    [0, 0.6],
    [0.01, 0.3],
    [0.1, 0.1],
  ]) {
    const share = mean(lines.map(({ loss }) => Number(loss === rate)));
    expect(Math.abs(share - p)).toBeLessThan(error * Math.sqrt(p * (1 - p)));
  }
});

test("one more viewer leaves the others' lines and visits alone, and another seed does not", () => {
  const sessions = [channel('news', '8kbps', { churn: { stay: '10s', away: '5s' } }), channel('film')];
  const zapping = [{ hosts: ['viewer'], sessions: ['news', 'film'], stay: '7s' }];
  const source = (count) => audience(count, sessions, DRAWN, { zapping });
  const drawnFor = (count, options?) => {
    const { network } = loadScenario(source(count), options);
    return Array.from(linesOf(source(count), options), ([host, line]) => ({
      line,
      visits: ['news', 'film'].map((session) => visitsIn(network, host, session)),
    }));
  };
  const twenty = drawnFor(20);
  expect(drawnFor(21).slice(0, 20)).toEqual(twenty);
  expect(drawnFor(1)).toEqual(twenty.slice(0, 1));
  for (const [index, other] of drawnFor(20, { seed: 2 }).entries()) {
    expect(other.line.bandwidth).not.toBe(twenty[index].line.bandwidth);
    expect(other.visits).not.toEqual(twenty[index].visits);
  }
});

test('a viewer keeps its line when a larger group moves it to another router', () => {
  const source = (count) => audience(count, channel('news'), DRAWN, { routers: [{ name: 'edge', count: 3 }] });
  expect([...linesOf(source(12))].slice(0, 6)).toEqual([...linesOf(source(6))]);
});

test('packets cross the line that was drawn, and a stored scenario draws it again', () => {
  const source = audience(5, channel('news'), { ...DRAWN, loss: undefined }, { duration: '2s' });
  const { summary } = simulate(source);
  const lines = linesOf(source);
  for (const { host, delay } of summary.receivers) {
    const line = lines.get(host);
    expect(delay.max).toBeCloseTo(0.005 + 8000 / 100e6 + line.delay / 1e9 + 8000 / line.bandwidth, 8);
  }
  expect(simulate(JSON.parse(JSON.stringify(loadScenario(source).bundle.resolved))).summary.digest).toBe(
    summary.digest,
  );
});

test('check shows the range of what was drawn, and with --all every line', async () => {
  const source = audience(30, channel('news'), DRAWN);
  const rates = Array.from(linesOf(source).values(), ({ bandwidth }) => bandwidth);
  const [least, most] = [Math.min(...rates), Math.max(...rates)].map((rate) => Number(rate.toPrecision(6)));
  const brief = describeScenario(loadScenario(source));
  expect(brief).toContain(`bandwidth from ${least} b/s to ${most} b/s`);
  expect(brief).toContain('20 more, which --all lists');
  const { stdout } = await layercast(['check', scenarioFile(source), '--all']);
  expect(Array.from(stdout.matchAll(/→ viewer-\d+ "line": (\d+) b/g), ([, rate]) => Number(rate))).toEqual(rates);
});

const zap = (more) => ({ zapping: [{ hosts: ['viewer'], sessions: ['news', 'film'], stay: '5s', ...more }] });

test.for([
  [{ bandwidth: { uniform: ['9Mbps', '1Mbps'] } }, {}, /bandwidth.uniform.*swap them/],
  [{ bandwidth: { uniform: ['1Mbps'] } }, {}, /bandwidth.uniform.*list of two/],
  [{ bandwidth: { uniform: [1, 9] } }, {}, /bandwidth.uniform.*unit/],
  [{ bandwidth: { unifrom: ['1Mbps', '9Mbps'] } }, {}, /did you mean "uniform"/],
  [{ delay: { choice: ['5ms', '9ms'], weights: [1] } }, {}, /delay.weights.*one for each/],
  [{ delay: { choice: ['5ms'], uniform: ['5ms', '9ms'] } }, {}, /delay.*give one of/],
  [{ loss: { type: 'gilbert', burst: 1, rate: { uniform: ['60%', '90%'] } } }, {}, /links.1.loss/],
  [{}, { events: [{ at: '1s', link: 'line', set: { delay: { choice: ['5ms'] } } }] }, /events.0.set.delay/],
  [{}, zap({ sessions: ['news', 'flim'] }), /zapping.0.sessions.1.*did you mean "film"/],
  [{}, zap({ sessions: ['news'] }), /two sessions at least/],
  [{}, zap({ hosts: ['studio'] }), /"studio" does not receive "news"; add it/],
  [{}, zap({ hosts: ['viewer', 'viewer-2'] }), /"viewer-2" already zaps/],
])('mistake %# is refused with its file, place and fix', ([line, rest, message]) => {
  const file = scenarioFile(audience(3, [channel('news'), channel('film')], line, rest));
  expect(() => loadScenario(file)).toThrow(message);
  expect(() => loadScenario(file)).toThrow(/scenario\.yaml:\d+/);
});

test('more visits than the limit are refused', () => {
  const source = audience(3, [channel('news'), channel('film')], {}, zap({ stay: '50us' }));
  expect(() => loadScenario(source)).toThrow(/zapping.0.stay.*limit of 2,000,000 visits/);
});

test('a place on one node alone gets a warning', () => {
  const { warnings } = loadScenario(audience(3, channel('news'), {}, { routers: [{ name: 'edge', place: [52, 13] }] }));
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/routers.0.place.*a map needs two/) }]);
});
