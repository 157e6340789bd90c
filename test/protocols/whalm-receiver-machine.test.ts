import { expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import { tuneTimer } from '../../protocols/whalm/feedback-timer.ts';
import { NO_PERIOD } from '../../protocols/whalm/messages.ts';
import { whalmParams } from '../../protocols/whalm/params.ts';
import { receiverMachine } from '../../protocols/whalm/receiver-machine.ts';

/** One receiver in twenty is to report. */
const timer = tuneTimer(1000, 50, 5 * SECOND, 100 * MILLISECOND);

function start(params = {}) {
  const clock = new SimulatedClock();
  const world = {
    bandwidth: 0,
    draw: 0.5,
    level: 0,
    reports: [],
    wait: (milliseconds) => clock.increment(milliseconds),
  };
  const input = {
    params: whalmParams.parse(params),
    random: { next: () => world.draw },
    estimator: { bandwidth: () => world.bandwidth, delay: { roundTrip: 100 * MILLISECOND } },
    subscribe: (level) => (world.level = level),
    report: (periodId) => world.reports.push(periodId),
  };
  const actor = createActor(receiverMachine, { input, clock }).start();
  let periodId = 0;
  world.hear = (bandwidth, draw = 0.5) => {
    Object.assign(world, { bandwidth, draw });
    actor.send({ type: 'CONTROL_REPORT', periodId: ++periodId, rates: [100e3, 400e3, 900e3], timer, age: 0 });
    return world.level;
  };
  return world;
}

test('at each control report it takes the highest rate within its bandwidth, and never leaves the base layer', () => {
  const receiver = start();
  expect(receiver.level).toBe(1);
  expect([900e3, 899e3, 400e3, 50e3].map((bandwidth) => receiver.hear(bandwidth))).toEqual([3, 2, 2, 1]);
});

test('it reports only if its timer falls within the window, at its own place in the period', () => {
  const receiver = start();
  receiver.hear(1e6, 0.051);
  receiver.wait(5000);
  receiver.hear(1e6, 0.025);
  receiver.wait(2399);
  expect(receiver.reports).toEqual([]);
  receiver.wait(2);
  expect(receiver.reports).toEqual([2]);
});

test('without spreading it reports when the timer expires', () => {
  const receiver = start({ spreadReports: false });
  receiver.hear(1e6, 0.01);
  receiver.wait(4.5);
  expect(receiver.reports).toEqual([]);
  receiver.wait(0.1);
  expect(receiver.reports).toEqual([1]);
});

test('without control reports it goes on reporting, by the chance that it last heard', () => {
  const receiver = start();
  receiver.hear(1e6, 0.051);
  receiver.wait(6000);
  receiver.draw = 0.025;
  receiver.wait(6000);
  expect(receiver.reports).toEqual([]);
  receiver.wait(2401);
  expect(receiver.reports).toEqual([NO_PERIOD]);
});

test('while control reports stay away it leaves the layers that it cannot afford, and joins none', () => {
  const receiver = start();
  receiver.hear(1e6);
  const levels = [500e3, 1e6, 200e3].map((bandwidth) => {
    receiver.bandwidth = bandwidth;
    receiver.wait(6000);
    return receiver.level;
  });
  expect(levels).toEqual([2, 2, 1]);
  expect(receiver.hear(1e6)).toBe(3);
});
