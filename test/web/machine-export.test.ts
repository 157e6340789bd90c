import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import * as xstate from 'xstate';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { machineConfig } from '../../web/statechart/machine-config.ts';
import { toMermaid } from '../../web/statechart/to-mermaid.ts';
import { toTypeScript } from '../../web/statechart/to-typescript.ts';
import { layercast, ROOT, scenarioFile } from '../support/cli.ts';

const MACHINES = BUILT_IN_PROTOCOLS.flatMap(({ name, machines = {} }) =>
  Object.entries(machines).map(([side, machine]) => ({ name, side, machine })),
);

/** What a plug-in's machine may use, and no built-in one does. */
const UNUSUAL = xstate.createMachine({
  id: 'my.machine',
  initial: 'on air',
  states: {
    'on air': {
      initial: 'low',
      states: {
        low: { on: { "it's up": 'high' } },
        high: { after: { 250: 'over' } },
        over: { type: 'final' },
        last: { type: 'history' },
      },
      on: { 'link.down': 'end' },
      onDone: 'end',
    },
    end: { on: { 'link.up': 'on air.last' } },
  },
});

const nameOf = (reference) => reference?.type ?? reference;

/** Every state and transition, as XState itself has resolved them. */
function structureOf(node) {
  const transitions = [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
  return {
    type: node.type,
    initial: node.initial.target.map(({ key }) => key),
    entry: [node.config.entry ?? []].flat().map(nameOf),
    exit: [node.config.exit ?? []].flat().map(nameOf),
    transitions: transitions.map(({ eventType, delay, guard, target, actions, reenter }) => ({
      event: delay ?? eventType.replace(node.id, ''),
      guard: nameOf(guard),
      target: target?.map(({ path }) => path),
      actions: actions.map(nameOf),
      reenter,
    })),
    states: Object.entries(node.states).map(([key, child]) => [key, structureOf(child)]),
  };
}

/** Runs exported source that can import nothing but xstate. */
function load(source) {
  const module = {};
  const require = (name) => (name === 'xstate' ? xstate : expect.unreachable(`it imports ${name}`));
  new Function('module', 'require', transformSync(source, { loader: 'ts', format: 'cjs' }).code)(module, require);
  return module.exports.machine;
}

describe.for([...MACHINES, { name: 'unusual', side: 'receiver', machine: UNUSUAL }])('$name $side', ({ machine }) => {
  test('the JSON loads in xstate with the same states and transitions', () => {
    const loaded = xstate.createMachine(JSON.parse(JSON.stringify(machineConfig(machine))));
    expect(structureOf(loaded.root)).toEqual(structureOf(machine.root));
  });

  test('the TypeScript does too, and runs by itself', () => {
    const loaded = load(toTypeScript(machine));
    expect(structureOf(loaded.root)).toEqual(structureOf(machine.root));
    const actor = xstate.createActor(loaded, { clock: new xstate.SimulatedClock() }).start();
    for (const type of loaded.events) {
      if (actor.getSnapshot().status === 'active') actor.send({ type });
      expect(actor.getSnapshot().error).toBeUndefined();
    }
  });
});

test("RLM's Mermaid diagram has the arrows of the paper's state machine", async () => {
  const { stdout } = await layercast(['machine', 'rlm', '--format', 'mermaid']);
  const arrows = [...stdout.matchAll(/(\w) --> (\w):/g)].map(([, from, to]) => from + to);
  expect(arrows.sort()).toEqual(['DS', 'HM', 'MD', 'MS', 'SD', 'SH', 'SM']);
});

test('Mermaid gets no keyword or space as the id of a state', () => {
  expect(toMermaid(UNUSUAL)).toContain('on_32_air --> end_machine: link.down');
});

test("the command prints either side's machine, as JSON unless told otherwise", async () => {
  const { sender, receiver } = BUILT_IN_PROTOCOLS.find(({ name }) => name === 'simulcast').machines;
  const json = await layercast(['machine', 'simulcast']);
  expect(structureOf(xstate.createMachine(JSON.parse(json.stdout)).root)).toEqual(structureOf(receiver.root));
  const source = await layercast(['machine', 'simulcast', '--side', 'sender', '--format', 'ts']);
  expect(structureOf(load(source.stdout).root)).toEqual(structureOf(sender.root));
});

test.for([
  ['rml', '"rlm"'],
  ['cbr', 'these have one at the receiver: rlm'],
  ['tcp', 'use --side sender'],
  ['rlm --side sender', 'use --side receiver'],
])('machine %s is refused, with what to ask for', async ([words, advice]) => {
  const { status, stdout, stderr } = await layercast(['machine', ...words.split(' ')]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(advice)]);
});

describe('the statecharts in the docs', () => {
  const updateDocs = (...args) =>
    spawnSync(process.execPath, [join(ROOT, 'scripts/update-docs.js'), ...args], { encoding: 'utf8' });

  test('are not stale', () => {
    expect(updateDocs('--check')).toMatchObject({ status: 0, stderr: '' });
  });

  test('fail the check when stale, and are then redrawn', () => {
    const page = scenarioFile(
      'Before\n<!-- statechart rlm receiver -->\nold\n<!-- /statechart -->\nAfter\n',
      'page.md',
    );
    expect(updateDocs('--check', page)).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run docs') });
    updateDocs(page);
    expect(readFileSync(page, 'utf8')).toMatch(/^Before\n.*\n```mermaid\nstateDiagram-v2\n.*S --> D.*```\n.*After\n$/s);
  });
});
