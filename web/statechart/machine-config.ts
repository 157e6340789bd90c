import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { transitionNames } from '../../core/transition-names.ts';
import { actionNames, transitionsOf } from './statechart.ts';

type Config = Record<string, unknown>;

/** A dot would read as a step down the tree of states. */
const idOf = (machine: AnyStateMachine): string => machine.id.replaceAll('.', '-');
const pathText = (path: readonly string[]): string => path.map((key) => key.replaceAll('.', '\\.')).join('.');

function withoutEmpty(config: Config): Config {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(config).filter(([, value]) => !isEmpty(value)));
}

function oneOrMany<Item>(items: readonly Item[]): Item | readonly Item[] {
  return items.length === 1 ? items[0] : items;
}

function targetFrom(source: AnyStateNode, target: AnyStateNode): string {
  if (target.parent === source) return `.${pathText([target.key])}`;
  if (target.parent !== undefined && target.parent === source.parent) return pathText([target.key]);
  return `#${pathText([idOf(source.machine), ...target.path])}`;
}

function transitionConfig(transition: AnyTransitionDefinition): Config {
  const { guard, actions } = transitionNames(transition);
  return withoutEmpty({
    guard,
    target: oneOrMany((transition.target ?? []).map((target) => targetFrom(transition.source, target))),
    actions: oneOrMany(actions),
    reenter: transition.reenter || undefined,
    description: transition.description,
  });
}

function byKey(transitions: AnyTransitionDefinition[], keyOf: (transition: AnyTransitionDefinition) => string): Config {
  const keys = [...new Set(transitions.map(keyOf))];
  const configsOf = (key: string): Config[] => transitions.filter((one) => keyOf(one) === key).map(transitionConfig);
  return Object.fromEntries(keys.map((key) => [key, oneOrMany(configsOf(key))]));
}

function stateConfig(node: AnyStateNode): Config {
  const slotOf = (transition: AnyTransitionDefinition): string => {
    if ('delay' in transition) return 'after';
    if (transition.eventType === `xstate.done.state.${node.id}`) return 'onDone';
    return transition.eventType === '' ? 'always' : 'on';
  };
  const inSlot = (slot: string): AnyTransitionDefinition[] => transitionsOf(node).filter((one) => slotOf(one) === slot);
  return withoutEmpty({
    description: node.description,
    type: node.type === 'atomic' || node.type === 'compound' ? undefined : node.type,
    history: node.history || undefined,
    target: node.type === 'history' ? node.config.target : undefined,
    initial: node.type === 'compound' ? node.initial.target[0].key : undefined,
    tags: node.tags,
    entry: oneOrMany(actionNames(node.config.entry)),
    exit: oneOrMany(actionNames(node.config.exit)),
    invoke: node.invoke.map(({ id, src }) => ({ id, src: typeof src === 'string' ? src : id })),
    on: byKey(inSlot('on'), ({ eventType }) => eventType),
    after: byKey(inSlot('after'), (transition) => String((transition as { delay?: unknown }).delay)),
    always: inSlot('always').map(transitionConfig),
    onDone: inSlot('onDone').map(transitionConfig),
    states: Object.fromEntries(Object.entries(node.states).map(([key, child]) => [key, stateConfig(child)])),
  });
}

/** What `createMachine` takes, as plain data: guards, actions and delays appear by name. */
export function machineConfig(machine: AnyStateMachine): Config {
  return { id: idOf(machine), ...stateConfig(machine.root) };
}
