import { describe, expect, test } from 'vitest';
import { overBottleneck } from '../support/bottleneck.ts';
import { sessionOverLink } from '../support/networks.ts';
import { linkOf, seeds, simulate } from '../support/simulate.ts';

const run = (protocol, params, link, rest = { duration: '60s', warmup: '40s' }) =>
  simulate(sessionOverLink({ protocol, params }, { delay: '25ms', ...link }, rest)).summary;

const LATE = { duration: '200s', warmup: '100s' };

// RFC 8698, section 4.3: x_curr = PRIO * XREF * RMAX / r_ref.
describe("NADA's equilibrium", () => {
  test.each([400e3, 700e3, 1.1e6])('is a wait of XREF times RMAX over the rate, on %i b/s', (rate) => {
    const { queueDelay, utilization } = linkOf(run('nada', {}, { bandwidth: `${rate}bps` }), 'a', 'b');
    expect(Math.abs(queueDelay.mean / ((0.01 * 1.5e6) / rate) - 1)).toBeLessThan(0.2);
    expect(utilization).toBeGreaterThan(0.99);
  });

  test.each([96e3, 128e3, 160e3])('holds on a line of %i b/s too', (rate) => {
    const { queueDelay } = linkOf(run('nada', { minRate: '30kbps' }, { bandwidth: `${rate}bps` }, LATE), 'a', 'b');
    expect(Math.abs(queueDelay.mean / ((0.01 * 1.5e6) / rate) - 1)).toBeLessThan(0.2);
  });

  test.each([
    [1.5e6, 30],
    [2.5e6, 30],
    [2.5e6, 60],
    [3e6, 60],
  ])('is found again after a fall that overflows the queue (maxRate %i, %i packets)', (maxRate, queue) => {
    const events = [{ at: '40s', link: 0, set: { bandwidth: '800kbps' } }];
    const link = { bandwidth: '2.2Mbps', delay: '19ms', queue };
    for (const seed of seeds(5)) {
      const { queueDelay } = linkOf(
        run('nada', { maxRate: `${maxRate}bps` }, link, { ...LATE, events, seed }),
        'a',
        'b',
      );
      // A packet now takes longer to send than at the base delay, and NADA counts that as a wait.
      const signal = queueDelay.mean + 8000 / 800e3 - 8000 / 2.2e6;
      expect(Math.abs(signal / ((0.01 * maxRate) / 800e3) - 1)).toBeLessThan(0.2);
    }
  });

  test('shares a link by priority', () => {
    const source = overBottleneck({ protocol: 'nada' }, { neck: { bandwidth: '1.5Mbps' } });
    source.sessions.push({ protocol: 'nada', sender: 'other', receivers: ['sink'], params: { priority: 2 } });
    const [plain, favoured] = simulate(source).summary.receivers;
    expect(Math.abs(favoured.throughput / plain.throughput / 2 - 1)).toBeLessThan(0.2);
  });

  test('may lie above TAU, and loss still slows the flow', () => {
    // A signal that stopped at TAU would hold it at 2 Mb/s, and lose half.
    const [{ lossRate }] = run('nada', { maxRate: '100Mbps' }, { bandwidth: '1Mbps' }).receivers;
    expect(lossRate).toBeLessThan(1 / 3);
  });
});

test('GCC grows by 8% a second on a free link', () => {
  const [{ throughput }] = run('gcc', {}, {}, { duration: '21s', warmup: '19s' }).receivers;
  expect(throughput / (300e3 * 1.08 ** 20)).toBeCloseTo(1, 1);
});

describe.each(['30kbps', '300kbps'])('a lone GCC call that starts at %s', (startRate) => {
  test.each([48, 64, 96, 128, 150, 250])('keeps a line of %i kb/s busy, with a short queue and no loss', (rate) => {
    const summary = run('gcc', { minRate: '30kbps', startRate }, { bandwidth: `${rate}kbps` }, LATE);
    const { queueDelay, utilization, queueDrops } = linkOf(summary, 'a', 'b');
    // One packet's time on the line.
    expect(queueDelay.mean).toBeLessThan(8 / rate);
    expect(queueDrops).toBe(0);
    // It cuts to beta, and grows from there.
    expect(utilization).toBeGreaterThan(0.85);
  });
});

test.each([
  ['1%', 2.5e6],
  ['30%', 150e3],
])('with a loss of %s GCC sends %i b/s', (loss, rate) => {
  const [{ throughput, lossRate }] = run('gcc', {}, { loss }).receivers;
  expect(Math.abs(throughput / (1 - lossRate) / rate - 1)).toBeLessThan(0.1);
});

describe.each(['gcc', 'nada'])('%s', (protocol) => {
  test('reaches maxRate though half of its reports are lost', () => {
    const [{ throughput }] = run(protocol, { maxRate: '1Mbps' }, { reverse: { loss: '50%' } }).receivers;
    expect(throughput).toBeGreaterThan(0.9e6);
  });

  test('falls to minRate when no report comes', () => {
    const events = [{ at: '15s', link: 0, set: { reverse: { loss: '100%' } } }];
    const { receivers, sessions } = run(protocol, {}, {}, { duration: '30s', warmup: '20s', events });
    expect(receivers[0].throughput / 150e3).toBeCloseTo(1, 1);
    expect(sessions[0].figures).toEqual({ backoffs: 10, meanRoundTrip: null });
  });

  test('measures the round trip without the time that a report was held', () => {
    const [{ figures }] = run(protocol, {}, { bandwidth: '1Gbps' }, { duration: '5s' }).sessions;
    expect(figures.meanRoundTrip).toBeCloseTo(0.05, 3);
  });

  test.each([
    [{ minRate: '3Mbps' }, 'maxRate: is below minRate'],
    [{ feedbackInterval: '10s' }, 'feedbackInterval: must be below 8s'],
  ])('refuses %j', (params, message) => {
    expect(() => run(protocol, params)).toThrow(message);
  });
});
