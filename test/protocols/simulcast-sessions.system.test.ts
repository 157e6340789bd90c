import { describe, expect, test } from 'vitest';
import { runSeries } from '../../experiments/run/run-series.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { mean, seeds, simulate } from '../support/simulate.ts';

const STREAM_FOR = { low: 1, medium: 2, high: 3 };

function watch(scenario, options) {
  const results = simulate(scenario, options);
  const series = runSeries(results);
  const eachSecond = (host, name, from, to) => {
    const { times, values } = series.find((one) => one.host === host && one.name === name);
    return Array.from({ length: to - from }, (_, second) => values[times.findLastIndex((at) => at <= from + second)]);
  };
  const clients = results.summary.receivers.filter(({ session }) => session === 'video').map(({ host }) => host);
  expect(clients).not.toEqual([]);
  /** The clients that spent no more than half of the time on a stream that `suits` their speed. */
  const misplaced = (from, to, suits = (stream, own) => stream === own) =>
    clients.filter((host) => {
      const own = STREAM_FOR[host.split('-')[0]];
      return mean(eachSecond(host, 'level', from, to).map((stream) => Number(suits(stream, own)))) <= 0.5;
    });
  return { summary: results.summary, eachSecond, misplaced };
}

describe("on the paper's network", () => {
  test.each(seeds(2))('clients find their streams, give way to UDP and come back (seed %d)', (seed) => {
    const { eachSecond, misplaced } = watch('simulcast-udp', { seed });
    expect(misplaced(60, 100)).toEqual([]);
    expect(misplaced(110, 200, (stream, own) => stream === 1 || stream < own)).toEqual([]);
    // Against the full 3.3 Mb/s of video, its share of the 4 Mb/s would be 1.72.
    expect(mean(eachSecond('b', 'throughput', 110, 200))).toBeGreaterThan(2.2e6);
    expect(misplaced(260, 300)).toEqual([]);
  });

  test('a Tahoe flow gets over twice what streams that never slow down leave it', () => {
    const tcpRate = (seed, ...set) =>
      mean(watch('simulcast-tcp', { seed, set: ['duration=200s', ...set] }).eachSecond('b', 'throughput', 100, 200));
    const fixed = [600, 1100, 1600].map((rate) => ({ minRate: `${rate}kbps`, maxRate: `${rate}kbps` }));
    const adaptive = mean(seeds(5).map((seed) => tcpRate(seed)));
    expect(adaptive).toBeGreaterThan(2 * tcpRate(1, `sessions.video.params.streams=${JSON.stringify(fixed)}`));
  });
});

test('a client whose link is out for long starts again from stream 1, and climbs back', () => {
  const { eachSecond } = watch({
    duration: '150s',
    hosts: ['server', 'client'],
    links: [{ name: 'only', from: 'server', to: 'client', bandwidth: '1.7Mbps', delay: '10ms' }],
    sessions: [{ name: 'video', protocol: 'simulcast', sender: 'server', receivers: ['client'] }],
    events: outage('only', '80s', '100s'),
  });
  const streams = eachSecond('client', 'level', 0, 150);
  expect([streams[79], streams[99], streams[149]]).toEqual([3, 1, 3]);
});

// The streams can slow down to 100, 600 and 1100 kb/s.
test.each([
  ['90kbps', 0],
  ['350kbps', 1],
  ['900kbps', 2],
  ['1.3Mbps', 3],
])('behind %s the best stream is the highest that can slow down to fit: %d', (bandwidth, bestLevel) => {
  const { receivers } = simulate(sessionOverLink({ protocol: 'simulcast' }, { bandwidth })).summary;
  expect(receivers).toMatchObject([{ bestLevel }]);
});
