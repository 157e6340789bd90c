import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  assign,
  cancel,
  createActor,
  createMachine,
  fromCallback,
  raise,
  sendParent,
  sendTo,
  SimulatedClock,
  stopChild,
} from 'xstate';
import { Clock } from '../../core/clock.ts';
import { MILLISECOND } from '../../core/time.ts';
import { MachineRunner } from '../../services/host/machine-runner.ts';

const note = (text) => assign({ notes: ({ context }) => [...context.notes, text] });

const child = createMachine({
  initial: 'waiting',
  states: {
    waiting: { after: { 37: 'done' }, on: { ping: { actions: sendParent({ type: 'pong' }, { delay: 11 }) } } },
    done: { type: 'final' },
  },
});

const machine = createMachine({
  type: 'parallel',
  context: { notes: [] },
  on: { pong: { actions: note('pong') }, rang: { actions: note('rang') } },
  states: {
    work: {
      initial: 'idle',
      states: {
        idle: { on: { work: 'busy' } },
        busy: {
          invoke: { src: child, systemId: 'worker', onDone: 'finished' },
          on: { ping: { actions: sendTo(({ system }) => system.get('worker'), { type: 'ping' }) }, quit: 'idle' },
        },
        finished: { always: { target: 'idle', actions: note('finished') } },
      },
    },
    alarms: {
      on: {
        set: { actions: raise({ type: 'rang' }, { id: 'alarm', delay: 23 }) },
        setNameless: { actions: raise({ type: 'rang' }, { delay: 29 }) },
        clear: { actions: cancel('alarm') },
      },
    },
    echo: {
      initial: 'off',
      states: {
        off: { on: { toggle: 'on' } },
        on: {
          entry: assign(({ spawn }) => {
            const logic = fromCallback(({ receive, sendBack }) => receive(() => sendBack({ type: 'pong' })));
            spawn(logic, { id: 'echo', systemId: 'echo' });
            return {};
          }),
          exit: stopChild('echo'),
          on: { toggle: 'off', shout: { actions: sendTo('echo', { type: 'shout' }) } },
        },
      },
    },
  },
});

test("a machine and its children behave on a host as in XState's own system", () => {
  const type = fc.constantFrom('work', 'ping', 'quit', 'set', 'setNameless', 'clear', 'toggle', 'shout', 'set', 'stop');
  const script = fc.array(fc.tuple(type, fc.integer({ min: 0, max: 20 })), { minLength: 20, maxLength: 40 });
  const view = ({ value, context, status, children }) => ({ value, context, status, children: Object.keys(children) });
  fc.assert(
    fc.property(script, (moves) => {
      const theirClock = new SimulatedClock();
      const theirs = createActor(machine, { clock: theirClock }).start();
      const clock = new Clock();
      const ours = new MachineRunner(machine, undefined, clock, { onStep() {} });
      moves.forEach(([type, wait], index) => {
        for (const actor of [theirs, ours]) {
          if (type === 'stop' && index > 30) actor.stop();
          else if ((actor.snapshot ?? actor.getSnapshot()).status === 'active') actor.send({ type });
        }
        for (let tick = 0; tick < wait; tick++) {
          theirClock.increment(1);
          clock.fireThrough(theirClock.now() * MILLISECOND);
          clock.now = theirClock.now() * MILLISECOND;
        }
        expect(view(ours.snapshot)).toEqual(view(theirs.getSnapshot()));
      });
    }),
    { numRuns: 50 },
  );
});
