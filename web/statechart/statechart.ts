import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { type TransitionNames, transitionNames } from '../../core/transition-names.ts';

/** A state and all within it, as plain data. Paths and names are those of the recorded steps. */
export interface Statechart {
  readonly key: string;
  /** '' for the root. */
  readonly path: string;
  readonly type: AnyStateNode['type'];
  readonly description: string;
  /** The key of the child that is entered first, or ''. */
  readonly initial: string;
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  /** Those that start here, in the order in which they are tried. */
  readonly transitions: readonly TransitionNames[];
  readonly children: readonly Statechart[];
}

export function transitionsOf(node: AnyStateNode): AnyTransitionDefinition[] {
  return [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
}

/** From the state's config, because XState adds the upkeep of its timers to `entry` and `exit`. */
export function actionNames(actions: unknown): string[] {
  return [actions ?? []].flat().map((action) => {
    if (typeof action === 'string') return action;
    const { type, name } = action as { type?: string; name?: string };
    return type ?? (name || 'inline');
  });
}

function describeState(node: AnyStateNode): Statechart {
  return {
    key: node.key,
    path: node.path.join('.'),
    type: node.type,
    description: node.description ?? '',
    initial: node.type === 'compound' ? node.initial.target[0].key : '',
    entry: actionNames(node.config.entry),
    exit: actionNames(node.config.exit),
    transitions: transitionsOf(node).map(transitionNames),
    children: Object.values(node.states).map(describeState),
  };
}

export function describeMachine(machine: AnyStateMachine): Statechart {
  return describeState(machine.root);
}
