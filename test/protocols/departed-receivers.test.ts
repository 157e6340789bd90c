// Nearly all of an audience leaves for good, and those that count it must notice.
import { expect, test } from 'vitest';
import { audience, visitsIn } from '../support/audiences.ts';
import { mean, simulate } from '../support/simulate.ts';

const [COUNT, END] = [60, 300];

function dwindling(protocol, params, line = {}) {
  const session = { protocol, params, churn: { stay: '120s', away: '160h' } };
  const results = simulate(audience(COUNT, session, line, { duration: `${END}s`, record: { detail: ['studio'] } }));
  const stops = results.summary.receivers.map(({ host }) => visitsIn(results.network, host)[0][1]);
  const presentAt = (time) => stops.filter((stop) => stop > time || stop === END).length;
  expect(presentAt(END)).toBeGreaterThan(1);
  expect(presentAt(END)).toBeLessThan(COUNT / 5);
  const [{ plots }] = results.records.nodes.flatMap(({ senders }) => senders);
  const plotted = (name, time) =>
    plots
      .filter(({ plot }) => plot === name)
      .map(({ times, values }) => values[times.findLastIndex((at) => at <= time * 1e9)]);
  return {
    ...results,
    presentAt,
    plotted,
    stayers: results.summary.receivers.filter((_, index) => stops[index] === END),
  };
}

test("RLM's receivers forget those that have gone", () => {
  const { stayers, presentAt } = dwindling('rlm', { layers: ['32kbps', '32kbps'] });
  for (const { figures, finalLevel } of stayers) {
    expect(finalLevel).toBe(2);
    expect(figures.estimatedSessionSize).toBeGreaterThanOrEqual(presentAt(END));
    // A member times out after five intervals of silence, which is less than a minute here.
    expect(figures.estimatedSessionSize).toBeLessThanOrEqual(presentAt(END - 60));
  }
});

test("WHALM's estimate follows the audience down, and it is judged by those present", () => {
  const { summary, presentAt, plotted } = dwindling('whalm', {
    highestRate: '300kbps',
    initialRates: ['100kbps', '200kbps'],
  });
  const seconds = Array.from({ length: END }, (_, second) => second);
  expect(summary.sessions[0].figures.sessionSize / mean(seconds.map(presentAt))).toBeCloseTo(1, 0.7);
  const [estimate] = plotted('sessionSize', END);
  expect(estimate).toBeGreaterThan(presentAt(END) / 2);
  expect(estimate).toBeLessThan(2 * presentAt(END - 60));
});

test('the simulcast server manages just the clients that are there', () => {
  const streams = [
    { minRate: '32kbps', maxRate: '64kbps' },
    { minRate: '64kbps', maxRate: '96kbps' },
  ];
  const { presentAt, plotted } = dwindling('simulcast', { streams }, { reverse: { loss: { rate: '10%' } } });
  for (const time of [150, 220, END]) {
    const clients = plotted('clients', time).reduce((sum, count) => sum + count);
    expect(clients).toBeGreaterThanOrEqual(presentAt(time));
    // One whose goodbye was lost stays until its timeout.
    expect(clients).toBeLessThanOrEqual(presentAt(time - 60));
  }
});
