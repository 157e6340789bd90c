import { describe, expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { SECOND } from '../../core/time.ts';
import { clientManagerMachine } from '../../protocols/simulcast/client-manager-machine.ts';
import { analyse, NO_REPORTS, processedState, weighHistory } from '../../protocols/simulcast/feedback-analysis.ts';
import { simulcastParams } from '../../protocols/simulcast/params.ts';
import { StreamManager } from '../../protocols/simulcast/stream-manager.ts';

const params = simulcastParams.parse({});
const STATES = { '-1': 'congested', 0: 'loaded', 1: 'unloaded' };
const history = (...variables) => variables.map((variable) => STATES[variable]);

function filter(reports) {
  let analysis = NO_REPORTS;
  return reports.map((report) => (analysis = analyse(params, analysis, { loss: 0, jitter: 0, ...report })));
}

describe('feedback analysis', () => {
  test('steady 10% loss is congestion from the third report', () => {
    const steps = filter(Array(3).fill({ loss: 0.1 }));
    [0.025, 0.04375, 0.057813].forEach((loss, index) => expect(steps[index].loss).toBeCloseTo(loss, 5));
    expect(steps[2].history).toEqual(history(-1, 0, 0));
  });

  test('steady 5% loss never is', () => {
    expect(filter(Array(100).fill({ loss: 0.05 })).at(-1).history).toEqual(history(0, 0, 0, 0, 0));
  });

  test('jitter of more than six times the filtered value is congestion, whatever the loss', () => {
    const after = (jitter) => filter([{ jitter: 0.002 }, { jitter }])[1].history;
    expect(after(0.0119)).toEqual(history(1, 1));
    expect(after(0.0121)).toEqual(history(-1, 1));
  });

  test('a little jitter after none is not', () => {
    expect(filter([{ jitter: 0 }, { jitter: 0.003 }])[1].history).toEqual(history(1, 1));
  });

  test.each([
    [[-1, 1, 1, 1, 1], 17, 'unloaded'],
    [[-1, -1, 1, 1, 1], -43, 'congested'],
    [[0, 0, 0, 0, 1], 12, 'unloaded'],
  ])('the history %j weighs %d, which is %s', (variables, sum, state) => {
    expect(weighHistory(history(...variables))).toBe(sum);
    expect(processedState(history(...variables))).toBe(state);
  });

  test('of all 243 histories, only five loaded reports are loaded', () => {
    const all = Array.from({ length: 243 }, (_, n) => [...n.toString(3).padStart(5, '0')].map((digit) => digit - 1));
    expect(all.filter((variables) => processedState(history(...variables)) === 'loaded')).toEqual([[0, 0, 0, 0, 0]]);
  });
});

describe('a stream manager', () => {
  const climbed = () => {
    const stream = new StreamManager(params.streams[0], params.decrease);
    for (let epoch = 0; epoch < 10; epoch++) expect(stream.endEpoch(history(1, 1)).change).toBe('raised');
    return stream;
  };

  test('it takes stream 1 from 100 to 600 kb/s in ten epochs, and no further', () => {
    const stream = climbed();
    expect(stream.endEpoch(history(1))).toEqual({ change: 'held', atFloor: false, atCeiling: true });
    expect(stream.rate).toBe(600_000);
  });

  test('it falls to 0.8 of its rate when more than half of its clients are congested, down to its floor', () => {
    const stream = climbed();
    expect(stream.endEpoch(history(-1, 1)).change).toBe('held');
    stream.endEpoch(history(-1, -1, 1));
    expect(stream.rate).toBe(480_000);
    for (let epoch = 0; epoch < 8; epoch++) stream.endEpoch(history(-1));
    expect(stream.rate).toBe(100_000);
  });

  test('it holds for one loaded client, and for none at all', () => {
    const stream = new StreamManager(params.streams[1], params.decrease);
    stream.endEpoch(history(1, 1, 0));
    stream.endEpoch([]);
    expect(stream.rate).toBe(600_000);
  });
});

/** A manager whose client reports once a second, and obeys unless `from` says otherwise. */
function manager(stream, timeoutSeconds = 1000) {
  let now = 0;
  const orders = [];
  let failures = 0;
  const env = {
    params,
    now: () => now,
    timeout: () => timeoutSeconds * SECOND,
    order: (next) => orders.push(next),
    noteChange() {},
    noteFailure: () => failures++,
  };
  const clock = new SimulatedClock();
  const actor = createActor(clientManagerMachine, { input: { env, stream }, clock }).start();
  const report = (count, loss, from = orders.at(-1) ?? stream) => {
    for (let index = 0; index < count; index++) {
      now += SECOND;
      actor.send({ type: 'REPORT', stream: from, loss, jitter: 0 });
    }
  };
  const epoch = (outcome) =>
    actor.send({ type: 'EPOCH', change: 'held', atFloor: false, atCeiling: false, ...outcome });
  const wait = (seconds) => {
    now += seconds * SECOND;
    clock.increment(seconds * 1000);
  };
  return { orders, failures: () => failures, report, epoch, wait, state: () => actor.getSnapshot().value };
}

describe('a client manager', () => {
  test('it ignores the first report on a stream', () => {
    const { report, state } = manager(1);
    report(1, 1);
    expect(state()).toBe('settling');
    report(1, 0);
    expect(state()).toBe('unloaded');
  });

  test('it moves an unloaded client up from a stream at its ceiling, but not before five reports', () => {
    const { report, epoch, orders } = manager(1);
    report(4, 0);
    epoch({ atCeiling: true });
    expect(orders).toEqual([]);
    report(1, 0);
    epoch({ atCeiling: true });
    expect(orders).toEqual([2]);
  });

  test('it moves a congested client down from a stream at its floor, and not from one that is still falling', () => {
    const { report, epoch, orders } = manager(2);
    report(5, 0.3);
    for (let count = 0; count < 10; count++) epoch({ change: 'lowered' });
    expect(orders).toEqual([]);
    epoch({ atFloor: true });
    expect(orders).toEqual([1]);
  });

  test.each([
    ['up an unloaded', 5, 0, 'raised', 3],
    ['down a congested', 2, 0.3, 'lowered', 1],
  ])('it moves %s client whose stream does not follow it for %d epochs in a row', (_, epochs, loss, change, next) => {
    const { report, epoch, orders } = manager(2);
    report(5, loss);
    for (let count = 1; count < epochs; count++) epoch();
    epoch({ change });
    for (let count = 1; count < epochs; count++) {
      report(1, loss);
      epoch();
    }
    expect(orders).toEqual([]);
    epoch();
    expect(orders).toEqual([next]);
  });

  test.each([
    [1, 0.3],
    [3, 0],
  ])('it has nowhere to send a client beyond stream %d', (stream, loss) => {
    const { report, epoch, orders } = manager(stream);
    report(5, loss);
    for (let count = 0; count < 10; count++) epoch({ atFloor: true, atCeiling: true });
    expect(orders).toEqual([]);
  });

  const upAndBack = (seconds) => {
    const client = manager(1);
    client.report(5, 0);
    client.epoch({ atCeiling: true });
    client.report(seconds, 0.3);
    client.epoch({ atFloor: true });
    return client;
  };

  test('after a change undone within 20 s it skips three reports, and bans that change for 40 s', () => {
    const { report, epoch, orders, failures, state } = upAndBack(20);
    expect(failures()).toBe(1);
    report(3, 1);
    expect(state()).toBe('settling');
    report(36, 0);
    epoch({ atCeiling: true });
    expect([state(), orders]).toEqual(['unloaded', [2, 1]]);
    report(1, 0);
    epoch({ atCeiling: true });
    expect(orders).toEqual([2, 1, 2]);
  });

  test('a change undone later is no failure, and the client may try again after 20 s', () => {
    const { report, epoch, orders, failures } = upAndBack(21);
    report(19, 0);
    epoch({ atCeiling: true });
    expect([failures(), orders]).toEqual([0, [2, 1]]);
    report(1, 0);
    epoch({ atCeiling: true });
    expect(orders).toEqual([2, 1, 2]);
  });

  test('it repeats an order until the client reports from the new stream', () => {
    const { report, epoch, orders, state } = manager(1);
    report(5, 0);
    epoch({ atCeiling: true });
    report(2, 0, 1);
    report(1, 0, 2);
    expect([state(), orders]).toEqual(['settling', [2, 2, 2]]);
  });

  test('it repeats an order to move down without waiting for a report, four times in a report interval', () => {
    const { report, epoch, wait, orders } = manager(2, 5);
    report(5, 0.3);
    epoch({ atFloor: true });
    for (let count = 0; count < 4; count++) wait(0.25);
    expect(orders).toEqual([1, 1, 1, 1, 1]);
    report(1, 0);
    wait(1);
    expect(orders).toHaveLength(5);
  });

  test('it forgets a client that has gone silent', () => {
    const { report, epoch, wait, state } = manager(1);
    report(5, 0.3);
    wait(1001);
    epoch();
    expect(state()).toBe('gone');
  });
});
