import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MILLISECOND } from '../../core/time.ts';
import { LossEventRate, weighLossIntervals } from '../../protocols/shared/loss-event-rate.ts';
import { lossEventRateFor, tcpRate } from '../../protocols/shared/tcp-equation.ts';

const ROUND_TRIP = 100 * MILLISECOND;

/** One packet every 10 ms, of which `isLost` picks some. */
function play(history, packets, isLost) {
  let events = 0;
  for (let index = 0, lost = 0; index < packets; index++) {
    if (isLost(index)) lost++;
    else {
      events += history.receive(index * 10 * MILLISECOND, lost, ROUND_TRIP);
      lost = 0;
    }
  }
  return events;
}

describe('the TCP equation of RFC 5348', () => {
  // Section 3.1: s / (R √(2p/3) + 3 T √(3p/8) p (1 + 32p²)), where the timeout T is 4R unless it is given.
  test.each([
    [1000, 0.1, 1, 0.01, 99920.44],
    [1000, 0.1, 1, 0.05, 24727.88],
    [500, 0.3, 1.2, 0.001, 63973.94],
    [1000, 0.1, undefined, 0.01, 112332.23],
  ])(
    '%d bytes, %d s round trip, timeout %s and loss %d give %d bytes a second',
    (packetSize, roundTrip, timeout, p, bytes) => {
      expect(tcpRate({ packetSize, roundTrip, timeout }, p) / 8).toBeCloseTo(bytes, 1);
    },
  );

  test('its inverse finds the loss-event rate again', () => {
    const path = { packetSize: 1000, roundTrip: 0.08 };
    fc.assert(
      fc.property(fc.double({ min: 1e-8, max: 1, noNaN: true }), (p) => {
        expect(lossEventRateFor(path, tcpRate(path, p)) / p).toBeCloseTo(1, 9);
      }),
    );
  });
});

describe('the loss-event rate', () => {
  // The weights of section 5.4 are 1, 1, 1, 1, 0.8, 0.6, 0.4 and 0.2, which add up to 6.
  const closed = [100, 120, 80, 150, 90, 110, 70, 200];

  test('the open interval counts only when it lowers the rate', () => {
    expect(weighLossIntervals(30, closed)).toBeCloseTo(6 / 656, 12);
    expect(weighLossIntervals(400, closed)).toBeCloseTo(6 / 932, 12);
  });

  test('a short history is divided by the weights that it used', () => {
    expect(weighLossIntervals(10, [100, 300])).toBeCloseTo(2 / 400, 12);
  });

  test('it is 0 before any loss', () => {
    const history = new LossEventRate();
    play(history, 100, () => false);
    expect(history.rate).toBe(0);
  });

  test('losses within one round trip are one event', () => {
    const history = new LossEventRate();
    const events = play(history, 1000, (index) => [50, 51, 57].includes(index % 100));
    expect(events).toBe(10);
    expect(history.rate).toBeCloseTo(1 / 100, 12);
  });

  test('a gap of several round trips is several events', () => {
    expect(play(new LossEventRate(), 100, (index) => index >= 50 && index < 80)).toBe(3);
  });

  test('the first interval can be made up', () => {
    const history = new LossEventRate(() => 500);
    play(history, 30, (index) => index === 20);
    expect(history.rate).toBe(1 / 500);
  });

  test('excused packets lengthen the interval and begin no event', () => {
    const history = new LossEventRate();
    play(history, 10, () => false);
    history.excuse(10);
    history.receive(ROUND_TRIP, 1, ROUND_TRIP);
    expect(history.rate).toBe(1 / 20);
  });
});
