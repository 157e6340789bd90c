import { describe, expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { MILLISECOND } from '../core/time.ts';
import { probabilitySample } from '../protocols/wmfc/feedback-reader.ts';
import { wmfcParams } from '../protocols/wmfc/params.ts';
import { senderMachine } from '../protocols/wmfc/sender-machine.ts';
import { modelRate, modelWindow } from '../protocols/wmfc/throughput-model.ts';

describe('the throughput models', () => {
  // Packets in a round trip: (1/p) / (x + 1), where x + 1.5x² = 1/p, and for Floyd 1.22 / √p.
  test.each([
    [0.001, 377519.4, 385797.9],
    [0.01, 113142.2, 122000.0],
    [0.05, 46153.8, 54560.1],
    [0.1, 30580.3, 38579.8],
    [0.3, 15191.6, 22274.1],
  ])("at p = %d the refined model gives %d bytes a second, and Floyd's %d", (p, refined, floyd) => {
    expect(modelRate('refined', 1000, 0.1, p) / 8).toBeCloseTo(refined, 0);
    expect(modelRate('floyd', 1000, 0.1, p) / 8).toBeCloseTo(floyd, 0);
  });

  test('the refined one is the mean of a cycle that rests at x and then grows to 2x', () => {
    for (const x of [1, 4, 50]) {
      const packets = x + 1.5 * x * x;
      expect(modelWindow('refined', 1 / packets)).toBeCloseTo(packets / (x + 1), 9);
    }
  });
});

test('a report counts no more marks than it has round trips (equation 7)', () => {
  expect(probabilitySample({ signals: 40, packets: 500, interval: 1 }, 0.05)).toBeCloseTo(0.04, 12);
  expect(probabilitySample({ signals: 5, packets: 500, interval: 1 }, 0.05)).toBeCloseTo(0.01, 12);
});

/** A controller whose path takes 100 ms, so that a packet in each round trip is 80 kb/s. */
function controller(params = {}) {
  const clock = new SimulatedClock();
  const rates = [];
  const env = {
    params: wmfcParams.parse(params),
    now: () => clock.now() * MILLISECOND,
    sendAt: ({ rate }) => rates.push(rate),
    noteBackoff() {},
  };
  const actor = createActor(senderMachine, { input: env, clock }).start();
  const quiet = { interval: 1, roundTrip: 0.1, packets: 100, signals: 0, lossRate: 0, receivedRate: 1e9 };
  const report = (fields) => actor.send({ type: 'REPORT', ...quiet, ...fields });
  const wait = (seconds) => {
    for (let tick = 0; tick < seconds * 10; tick++) clock.increment(100);
  };
  report();
  return { rates, report, wait, state: () => actor.getSnapshot().value, context: () => actor.getSnapshot().context };
}

describe('the rate controller', () => {
  test('it doubles from one packet a round trip to the threshold, and then adds one (equation 9)', () => {
    const { rates, wait } = controller({ rampThreshold: 8000 });
    wait(0.5);
    expect(rates.slice(1).map((rate) => Math.round(rate / 80_000))).toEqual([1, 2, 4, 8, 9, 10]);
  });

  test('the first mark ends the ramp, at the rate of the model', () => {
    const { rates, report, wait, state } = controller();
    wait(1);
    report({ signals: 1 });
    expect(state()).toBe('tracking');
    expect(rates.at(-1) / 8).toBeCloseTo(113142.2, 0);
  });

  test('it smooths on every update, not on every report (equations 5 and 6)', () => {
    const { report, wait, context } = controller();
    report({ signals: 1 });
    report({ signals: 5, roundTrip: 0.2 });
    wait(1);
    expect(context().probability).toBeCloseTo(0.05 - 0.04 * 0.99 ** 10, 12);
    expect(context().roundTrip).toBeCloseTo(0.2 - 0.1 * 0.95 ** 10, 12);
  });

  test('it sends at most twice what arrives', () => {
    const { rates, report } = controller();
    report({ signals: 1, receivedRate: 100_000 });
    expect(rates.at(-1)).toBe(200_000);
  });

  test('a report that most packets were lost ends the ramp, even without a mark', () => {
    const { rates, report, wait } = controller();
    wait(1);
    report({ lossRate: 0.8, receivedRate: 1e6 });
    expect(rates.at(-1)).toBe(2e6);
  });

  test('without reports it halves every four intervals down to the least rate, and a report brings it back', () => {
    const { rates, report, wait, state } = controller();
    report({ signals: 1 });
    const steady = rates.at(-1);
    wait(4);
    expect(rates.at(-1)).toBe(steady);
    wait(1);
    expect([state(), rates.at(-1)]).toEqual(['backingOff', steady / 2]);
    wait(4);
    expect(rates.at(-1)).toBe(steady / 4);
    wait(60);
    expect(rates.at(-1)).toBe(16_000);
    report({ signals: 1 });
    expect([state(), rates.at(-1)]).toEqual(['tracking', steady]);
  });

  test('the ramp backs off too, and goes on when reports return', () => {
    const { report, wait, state } = controller();
    wait(5);
    expect(state()).toBe('backingOff');
    report();
    expect(state()).toBe('rampingUp');
  });
});
