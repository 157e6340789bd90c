import { expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { ExperimentLog } from '../../protocols/rlm/experiment-log.ts';
import { rlmParams } from '../../protocols/rlm/params.ts';
import { receiverMachine } from '../../protocols/rlm/receiver-machine.ts';

/** A receiver whose join timers take their shortest time, half their mean, and that has climbed to level 3. */
function atLevelThree(layers = 6) {
  const clock = new SimulatedClock();
  const announced = [];
  const groups = new Set();
  const host = {
    get now() {
      return clock.now() * 1e6;
    },
    random: { next: () => 0 },
    join: (group) => groups.add(group),
    leave: (group) => groups.delete(group),
    sendToGroup: (_group, _size, { tag }) => announced.push(tag),
    setLevel() {},
    plot() {},
  };
  const params = rlmParams.parse({ layers: Array.from({ length: layers }, () => '32kbps') });
  const experiments = new ExperimentLog(layers);
  const reception = { received: 0, lost: 0, level: 0, flowing: false, heardAt: 0, resumedAt: 0 };
  const input = { host, params, experiments, reception, sessionSize: { estimate: 1 } };
  const actor = createActor(receiverMachine, { clock, input }).start();
  const receiver = {
    announced,
    groups,
    get now() {
      return { state: actor.getSnapshot().value, ...actor.getSnapshot().context };
    },
    wait(seconds, { silent = false, out = false } = {}) {
      for (let step = 0; step < seconds * 10; step++) {
        reception.flowing = !silent && !out;
        if (!out) reception.heardAt = host.now;
        clock.increment(100);
      }
    },
    hear: (level) => experiments.noteAnnouncement(host.now, level, receiver.now.level),
    lose: (lost = 1, received = 100) => actor.send({ type: 'loss', lost, received }),
  };
  // It joins level 2 at 2.5 s, and level 3 at the first timer that comes 9 s after that.
  receiver.wait(13);
  return receiver;
}

test('a join timer announces and adds a layer, once its last experiment is no longer in progress', () => {
  const receiver = atLevelThree();
  expect(receiver.now).toMatchObject({ state: 'S', level: 3 });
  expect(receiver.announced).toEqual([2, 3]);
  expect([...receiver.groups]).toEqual([1, 2, 3]);
  // Section 3.4: an experiment is in progress for 5 + 2 × 2 s, so the timers at 15, 17.5 and 20 s are ignored.
  receiver.wait(9.4);
  expect(receiver.now.level).toBe(3);
  receiver.wait(0.2);
  expect(receiver.now.level).toBe(4);
});

test('a loss in its own experiment drops the layer, backs off and updates the detection time', () => {
  const receiver = atLevelThree();
  receiver.lose();
  expect(receiver.now).toMatchObject({
    state: 'D',
    level: 2,
    joinTimers: [5, 5, 10, 10, 10, 10],
    detectionTime: 3.875,
  });
  expect([...receiver.groups]).toEqual([1, 2]);
  receiver.lose(50, 50);
  expect(receiver.now.level).toBe(2);
  receiver.wait(9.2);
  expect(receiver.now.state).toBe('S');
});

test('with a higher experiment under way it learns from that one, and measures before it drops', () => {
  const receiver = atLevelThree();
  receiver.hear(5);
  receiver.lose();
  expect(receiver.now).toMatchObject({ state: 'M', level: 3, joinTimers: [5, 5, 5, 5, 10, 10] });
  receiver.lose(9, 9);
  receiver.lose(25, 75);
  expect(receiver.now.state).toBe('M');
  receiver.lose(26, 74);
  expect(receiver.now).toMatchObject({ state: 'D', level: 2 });
});

test('a loss outside any experiment passes through hysteresis and measurement, and costs no layer', () => {
  const receiver = atLevelThree(3);
  receiver.wait(10);
  receiver.lose();
  const states = [0, 9, 9].map((seconds) => (receiver.wait(seconds), receiver.now.state));
  expect(states).toEqual(['H', 'M', 'S']);
  expect(receiver.now.level).toBe(3);
});

test("another's experiment at a lower level suppresses its own, and one at the same level does not", () => {
  const [suppressed, free] = [atLevelThree(), atLevelThree()];
  for (const receiver of [suppressed, free]) receiver.wait(5);
  suppressed.hear(3);
  free.hear(4);
  for (const receiver of [suppressed, free]) receiver.wait(5);
  expect([suppressed.now.level, free.now.level]).toEqual([3, 4]);
});

test('a level announced within the last second is joined without another announcement', () => {
  const receiver = atLevelThree();
  receiver.wait(9);
  receiver.hear(4);
  receiver.wait(1);
  expect(receiver.now.level).toBe(4);
  expect(receiver.announced).toEqual([2, 3]);
});

test('a silent layer holds back the next one, and stretches the detection time', () => {
  const receiver = atLevelThree();
  receiver.wait(7, { silent: true });
  expect(receiver.now).toMatchObject({ level: 3, detectionTime: 1.2 * 7.5 });
});

test('an outage, in which every layer is silent, is not taken for a slow path', () => {
  const receiver = atLevelThree();
  receiver.wait(100, { out: true });
  expect(receiver.now.detectionTime).toBeLessThanOrEqual(1.2 * 5);
});
