import { describe, expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { MILLISECOND } from '../../core/time.ts';
import { probabilitySample } from '../../protocols/wmfc/feedback-reader.ts';
import { wmfcParams } from '../../protocols/wmfc/params.ts';
import { CeilingBehindRadio } from '../../protocols/wmfc/rate-ceiling.ts';
import { senderMachine } from '../../protocols/wmfc/sender-machine.ts';
import { modelRate, modelWindow } from '../../protocols/wmfc/throughput-model.ts';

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
  const quiet = { interval: 1, roundTrip: 0.1, packets: 100, signals: 0, leastRoundTrip: 0.1, ceiling: 1e9 };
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

  test('the model does not lift it over the ceiling', () => {
    const { rates, report } = controller();
    report({ signals: 1, ceiling: 200_000 });
    expect(rates.at(-1)).toBe(200_000);
  });

  test('nor does the ramp, which drops to a lower ceiling at once', () => {
    const { rates, report, wait } = controller();
    report({ ceiling: 500_000 });
    wait(3);
    expect(Math.max(...rates)).toBe(500_000);
    report({ ceiling: 100_000 });
    expect(rates.at(-1)).toBe(100_000);
  });

  test('a long queue does not make it wait longer for reports', () => {
    const { report, wait, state } = controller({ roundTripGain: 1 });
    report({ signals: 1, roundTrip: 8 });
    wait(4.2);
    expect(state()).toBe('backingOff');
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

describe('the ceiling of a flow that marks steer', () => {
  /** The packets that a flow sends in each second when it always takes its ceiling. `path` gives those that arrive. */
  function follow(path, { first = 100, least = 2 } = {}) {
    const ceiling = new CeilingBehindRadio(least);
    let sent = first;
    return Array.from({ length: 40 }, (_, second) => {
      const { arrived, stretch = 1, marked = false } = path(sent, second);
      const delivery = { arrived, lost: sent - arrived, receivedRate: arrived, marked, stretch };
      return (sent = Math.max(least, Math.min(10_000, ceiling.after(delivery))));
    });
  }

  test('is twice what a full link delivers, also after the link has slowed down', () => {
    const rates = follow((sent, second) => ({ arrived: Math.min(sent, second < 20 ? 1000 : 100) }));
    expect(rates.slice(5, 20)).toEqual(Array(15).fill(2000));
    expect(rates.slice(20)).toEqual(Array(20).fill(200));
  });

  test.each([0.6, 0.45, 0.1])('does not hold it back where %d of the packets arrive at any rate', (share) => {
    expect(follow((sent) => ({ arrived: share * sent })).at(-1)).toBe(10_000);
    expect(follow((sent) => ({ arrived: share * sent }), { least: 100 }).at(-1)).toBe(10_000);
  });

  test('still bounds it at a full link that has such a radio behind it', () => {
    const rates = follow((sent) => ({ arrived: 0.4 * Math.min(sent, 1000) }));
    expect(Math.max(...rates)).toBeGreaterThan(1000);
    expect(Math.max(...rates)).toBeLessThan(2 * Math.SQRT2 * 1000);
  });

  test('gives way once it has found that it began in a queue which others overflow', () => {
    // They offer 500 packets a second to a link that carries 200, and the queue is as full at any rate.
    const rates = follow((sent) => ({ arrived: (sent * 200) / (sent + 500) }), { first: 10 });
    expect(rates.at(-1)).toBeLessThan(20);
  });

  test('does not excuse the losses of a standing queue, unless that queue marks', () => {
    expect(follow((sent) => ({ arrived: 0.4 * sent, stretch: 3 })).at(-1)).toBe(2);
    expect(follow((sent) => ({ arrived: 0.4 * sent, stretch: 3, marked: true })).at(-1)).toBe(10_000);
  });
});
