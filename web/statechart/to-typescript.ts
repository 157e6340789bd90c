import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { transitionNames } from '../../core/transition-names.ts';
import { machineConfig } from './machine-config.ts';
import { actionNames, transitionsOf } from './statechart.ts';

const LINE_WIDTH = 100;
const STAND_IN_DELAY_MILLISECONDS = 5000;

const quote = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
const keyText = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key));

function literal(value: unknown, indent: string): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([key, item]) => (isList ? '' : `${keyText(key)}: `) + literal(item, inner));
  const oneLine = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`.replace('{  }', '{}');
  if (!oneLine.includes('\n') && inner.length + oneLine.length < LINE_WIDTH) return oneLine;
  const lines = items.map((item) => `${inner}${item},\n`).join('');
  return isList ? `[\n${lines}${indent}]` : `{\n${lines}${indent}}`;
}

function standIns(section: string, names: readonly string[], bodyOf: (name: string) => string): string {
  const lines = [...new Set(names)].map((name) => `    ${keyText(name)}: ${bodyOf(name)},\n`);
  return lines.length === 0 ? '' : `  ${section}: {\n${lines.join('')}  },\n`;
}

function nodesOf(node: AnyStateNode): AnyStateNode[] {
  return [node, ...Object.values(node.states).flatMap(nodesOf)];
}

/** A module that imports only xstate, with the machine's states and transitions. */
export function toTypeScript(machine: AnyStateMachine): string {
  const nodes = nodesOf(machine.root);
  const transitions = nodes.flatMap(transitionsOf);
  const names = transitions.map(transitionNames);
  const guards = names.map(({ guard }) => guard).filter((guard) => guard !== '');
  // A guard that always held would send an eventless transition round for ever.
  const eventless = new Set(names.filter(({ event }) => event === 'always').map(({ guard }) => guard));
  const actions = [
    ...nodes.flatMap(({ config }) => [...actionNames(config.entry), ...actionNames(config.exit)]),
    ...names.flatMap((transition) => transition.actions),
  ];
  const delays = transitions.flatMap((one) => ('delay' in one && typeof one.delay === 'string' ? [one.delay] : []));
  const delayOf = (name: string): string => {
    const delay: unknown = machine.implementations.delays[name];
    return String(typeof delay === 'number' ? delay : STAND_IN_DELAY_MILLISECONDS);
  };
  const actors = nodes.flatMap(({ invoke }) => invoke.map(({ id, src }) => (typeof src === 'string' ? src : id)));
  return [
    `import { ${actors.length > 0 ? 'fromCallback, ' : ''}setup } from 'xstate';\n\n`,
    '// The states and transitions are the real ones. Guards, actions and computed delays need a network,\n',
    '// so these stand in for them.\n',
    'export const machine = setup({\n',
    standIns('guards', guards, (guard) => `() => ${!eventless.has(guard)}`),
    standIns('actions', actions, () => '() => {}'),
    standIns('delays', delays, delayOf),
    standIns('actors', actors, () => 'fromCallback(() => {})'),
    `}).createMachine(${literal(machineConfig(machine), '')});\n`,
  ].join('');
}
