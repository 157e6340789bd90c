import type { AnyTransitionDefinition } from 'xstate';
import type { StepKind } from './records.ts';

export type TransitionNames = Pick<StepKind, 'event' | 'guard' | 'actions' | 'source' | 'target'>;

const known = new WeakMap<AnyTransitionDefinition, TransitionNames>();

/** Of a guard or an action. */
function nameOf(reference: unknown): string {
  if (typeof reference === 'string') return reference;
  const { type, name } = reference as { type?: string; name?: string };
  return type ?? (name || 'inline');
}

function eventName(transition: AnyTransitionDefinition): string {
  if ('delay' in transition) return `after ${String(transition.delay)}`;
  return transition.eventType === '' ? 'always' : transition.eventType;
}

/** How records and statecharts alike name a transition. */
export function transitionNames(transition: AnyTransitionDefinition): TransitionNames {
  let names = known.get(transition);
  if (names === undefined) {
    names = {
      event: eventName(transition),
      guard: transition.guard === undefined ? '' : nameOf(transition.guard),
      actions: transition.actions.map(nameOf),
      source: transition.source.path.join('.'),
      target: transition.target?.[0]?.path.join('.') ?? '',
    };
    known.set(transition, names);
  }
  return names;
}
