import { describe, expect, test } from 'vitest';
import { SECOND } from '../../core/time.ts';
import { SenderPath } from '../../transport/tcp/path.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { TcpTally } from '../../transport/tcp/tcp-tally.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';
import { connect, pass, runPath } from '../support/tcp-path.ts';

function transfer(params, link, rest) {
  const session = { protocol: 'tcp', params: { startWithin: '0s', ...params } };
  const idle = { bandwidth: '100Gbps', delay: '50ms', queue: 10_000 };
  const { sessions, receivers, links } = simulate(sessionOverLink(session, { ...idle, ...link }, rest)).summary;
  return { ...sessions[0].figures, receiver: receivers[0], link: links[0] };
}

describe('on an idle path', () => {
  // One round trip opens it, and n more carry initialWindow × (2^n − 1) packets of 960 bytes.
  const roundTrips = (size, window) => 1 + Math.ceil(Math.log2(Math.ceil(size / 960) / window + 1));
  const SIZES = [1, 1920, 1921, 9600, 9601, 28_800, 28_801, 100_000, 1_000_000];

  test.each([
    [{ variant: 'newreno' }, 2],
    [{ variant: 'tahoe', initialWindow: 1 }, 1],
    [{ variant: 'newreno', sack: true, initialWindow: 4 }, 4],
    [{ variant: 'reno', delayedAck: true }, 2],
    [{ variant: 'cubic' }, 10],
    [{ variant: 'cubic', delayedAck: true }, 10],
    [{ variant: 'dctcp' }, 10],
  ])('%j takes the round trips that a first window of %i gives', (params, window) => {
    for (const size of SIZES) {
      const { transfers, meanCompletionTime } = transfer({ ...params, size });
      expect([size, transfers, +(meanCompletionTime / 0.1).toFixed(2)]).toEqual([size, 1, roundTrips(size, window)]);
    }
  });

  test("BBR's pacing adds less than one more, or less than two to a long one", () => {
    for (const size of SIZES) {
      const extra = transfer({ variant: 'bbr', size }).meanCompletionTime / 0.1 - roundTrips(size, 10);
      expect(Math.floor(extra), `${size} bytes`).toBeOneOf(size > 100_000 ? [0, 1] : [0]);
    }
  });

  test('the last packet holds only what is left', () => {
    const { receiver, transferRate } = transfer({ size: 1000 });
    expect(receiver).toMatchObject({ packets: 2, lossRate: 0, throughput: (8 * (1000 + 2 * 40)) / 10 });
    expect(transferRate).toBeCloseTo(8000 / 0.2, 0);
  });
});

describe('repeated transfers', () => {
  test('each opens anew, after a pause whose mean is the gap', () => {
    const run = transfer({ variant: 'cubic', size: 20_000, gap: '700ms' }, {}, { duration: '1000s' });
    expect([run.meanCompletionTime, run.longestCompletionTime]).toEqual([expect.closeTo(0.3), expect.closeTo(0.3)]);
    // A thousand cycles of 1 s, with a deviation of 22.
    expect(Math.abs(run.transfers - 1000)).toBeLessThan(70);
  });

  test("with a shape, sizes have Pareto's least value and tail", () => {
    const sizes = [];
    const fate = ({ isData, size }) => (isData ? (sizes[sizes.length - 1] += size - 40) : sizes.push(0));
    runPath({ size: 3000, sizeShape: 1.5, gap: '0s', initialWindow: 100 }, 1000, { fate });
    const above = (size) => sizes.filter((one) => one > size).length / sizes.length;
    expect(Math.min(...sizes.slice(0, -1))).toBeCloseTo(1000, -1);
    expect(above(4000)).toBeCloseTo(4 ** -1.5, 1.5);
    expect(above(25_000)).toBeCloseTo(25 ** -1.5, 2);
  });

  test.each(['newreno', 'cubic', 'bbr'])('under loss, those of %s count each byte and each loss once', (variant) => {
    const lossy = { bandwidth: '10Mbps', delay: '10ms', loss: '5%', reverse: { loss: '10%' } };
    const rest = { duration: '300s' };
    const { transfers, receiver, retransmissions } = transfer({ variant, size: 10_000, gap: '50ms' }, lossy, rest);
    // Eleven packets, with their headers. The last transfer may be under way.
    expect(Math.floor((receiver.throughput * 300) / 8 / 10_440 + 1e-9) - transfers).toBeOneOf([0, 1]);
    expect(Math.floor(receiver.packets / 11) - transfers).toBeOneOf([0, 1]);
    expect(receiver.lossRate).toBeCloseTo(0.05, 1.6);
    expect(retransmissions).toBeGreaterThanOrEqual(receiver.lost - 11);
  });

  test('one that an outage holds up shows as unfinished, and later as the longest', () => {
    const params = { variant: 'cubic', size: 20_000, gap: '0s' };
    const during = (duration) => transfer(params, {}, { duration, events: outage(0, '2s', '8s') });
    expect(during('7.9s')).toMatchObject({ transfers: 6, unfinishedTransfers: 1 });
    expect(during('30s').longestCompletionTime).toBeGreaterThan(6);
  });

  test('those that end in the warm-up are left out, and a transfer without an end has no such figures', () => {
    expect(transfer({ size: 1000 }, {}, { warmup: '5s' })).toMatchObject({ transfers: 0, meanCompletionTime: null });
    expect(transfer({ maxWindow: 2 })).not.toHaveProperty('transfers');
  });
});

describe('an application that runs dry and writes again', () => {
  /** Writes so many packets at each of these times. */
  const writing = (writes) => (host, params) => {
    const stack = new TcpStack(new SenderPath(host), params, new TcpTally(host));
    const sender = stack.connect({});
    for (const [at, packets] of writes) host.timer(() => sender.write(960 * packets - 7)).start(at * SECOND);
    return stack;
  };
  const twice = (params, at) => {
    const application = writing([0, at].map((time) => [time, 400]));
    return connect(params, pass, at + 3, { application });
  };

  test.each(['newreno', 'cubic'])(
    '%s keeps its window over a short pause, and restarts after a long one',
    (variant) => {
      const params = { variant, initialWindow: 10, minTimeout: '1s' };
      expect(twice(params, 1.5).inRound(15)).toBe(64);
      const { inRound, bytesRead, figures } = twice(params, 30);
      expect([300, 301, 302].map(inRound)).toEqual([10, 20, 40]);
      expect(bytesRead).toBe(2 * (960 * 400 - 7));
      expect(figures).toMatchObject({ timeouts: 0, retransmissions: 0 });
    },
  );

  test.each(['newreno', 'cubic'])('%s earns no window with a trickle', (variant) => {
    const trickle = Array.from({ length: 50 }, (_, index) => [0.2 + index / 10, 2]);
    const application = writing([...trickle, [5.25, 100]]);
    const { sent } = connect({ variant, initialWindow: 10 }, pass, 5.3, { application });
    expect(sent.filter(({ at }) => at === 5.25).length).toBe(10);
  });

  test("BBR keeps its estimate through a trickle, whose samples are the application's", () => {
    const trickle = Array.from({ length: 40 }, (_, index) => [3 + index / 8, 1]);
    const { sent } = connect({ variant: 'bbr' }, pass, 8.3, {
      application: writing([[0, 1000], ...trickle, [8, 999]]),
    });
    const burst = sent.filter(({ at }) => at >= 8);
    // The receiver's window held it to 64 in a round trip. It is back there at once, and paced.
    expect(burst.length).toBeGreaterThan(0.85 * 3 * 64);
    expect(burst.filter(({ at }) => at === 8).length).toBeLessThanOrEqual(2);
  });
});

test('after an outage that takes the tail, slow start doubles the window in each round trip (RFC 5681, 3.1)', () => {
  const fate = ({ at }) => (at > 0.35 && at < 3 ? 'drop' : 'pass');
  const { sent } = connect({ variant: 'cubic', size: 960 * 134 }, fate, 30);
  const repeats = sent.filter(({ again, at }) => again && at >= 3);
  expect(repeats.length).toBeGreaterThanOrEqual(64);
  expect(repeats.at(-1).at - repeats[0].at).toBeLessThan(0.1 * (Math.log2(64) + 2));
});
