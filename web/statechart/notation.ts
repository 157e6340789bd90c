import type { TransitionNames } from '../../core/transition-names.ts';
import type { Statechart } from './statechart.ts';

export function allStates(state: Statechart): Statechart[] {
  return [state, ...state.children.flatMap(allStates)];
}

export function isWithin(path: string, ancestor: string): boolean {
  return ancestor === '' || path === ancestor || path.startsWith(`${ancestor}.`);
}

/** A state's own name, without those of the states around it. */
export function stateName(path: string): string {
  return path.slice(path.lastIndexOf('.') + 1);
}

export function changesState({ event, source, target }: TransitionNames): boolean {
  return event === 'start' || (target !== '' && target !== source);
}

/** Whether a transition is written inside its state's box, rather than drawn as an arrow. */
export function staysInside({ source, target }: TransitionNames): boolean {
  return target === '' || isWithin(target, source) || isWithin(source, target);
}

/** `event [guard]`. */
export function triggerLabel({ event, guard }: Pick<TransitionNames, 'event' | 'guard'>): string {
  const name = event.startsWith('xstate.done.state.') ? 'done' : event;
  return guard === '' ? name : `${name} [${guard}]`;
}

/** `/ action, action`, or ''. */
export function effectLabel({ actions }: Pick<TransitionNames, 'actions'>): string {
  return actions.length === 0 ? '' : `/ ${actions.join(', ')}`;
}

/** Where a transition that is written inside a box leads, or '' if it stays in that state. */
export function innerTargetLabel({ source, target }: TransitionNames): string {
  return target === '' || target === source ? '' : `→ ${stateName(target)}`;
}
