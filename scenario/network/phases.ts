import type { LinkPhase } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { ALL_LINK_KEYS, LINK_KEYS, type LinkKey } from '../link-keys.ts';
import type { LinkChange } from './link-changes.ts';

/** What a declaration leaves unsaid. */
export const FIRST_PHASE = Object.fromEntries([
  ['start', 0],
  ['end', Infinity],
  ...ALL_LINK_KEYS.map((key) => [key, LINK_KEYS[key].initial]),
]) as LinkPhase;

/** One thing that an event does at one time. */
export interface Step {
  readonly at: Time;
  /** When the change ends. Infinity if it stays, and `at` itself for the step that ends it. */
  readonly until: Time;
}

/** A value that shows whenever no later one covers it. */
interface Setting {
  readonly value: unknown;
  readonly until: Time;
}

/**
 * Cuts lists of phases at each step of the events, which must come in the order of their times. Of the changes to a key
 * that have begun and not yet ended, the latest holds.
 */
export class PhaseCutter {
  /** For the keys that have a change with an end: the values that may yet show, with the present one last. */
  private readonly covered = new Map<LinkPhase[], Map<LinkKey, Setting[]>>();

  /** Whether a change to one of these keys is still to end. */
  awaitsEnd(phases: LinkPhase[], change: LinkChange): boolean {
    const keys = this.covered.get(phases);
    return keys !== undefined && Object.keys(change).some((key) => keys.has(key as LinkKey));
  }

  copy(phases: LinkPhase[]): LinkPhase[] {
    const copy = [...phases];
    const keys = this.covered.get(phases);
    if (keys !== undefined) this.covered.set(copy, new Map(Array.from(keys, ([key, stack]) => [key, [...stack]])));
    return copy;
  }

  cut(phases: LinkPhase[], step: Step, change: LinkChange): void {
    const last = phases[phases.length - 1];
    const isPlain = step.until === Infinity && !this.covered.has(phases);
    const values = isPlain ? change : this.valuesAfter(phases, step, change);
    phases.pop();
    if (last.start < step.at) phases.push({ ...last, end: step.at });
    phases.push({ ...last, ...values, start: step.at });
  }

  private valuesAfter(phases: LinkPhase[], { at, until }: Step, change: LinkChange): LinkChange {
    const keys = this.covered.get(phases) ?? new Map<LinkKey, Setting[]>();
    const values = (Object.keys(change) as LinkKey[]).map((key) => {
      const stack = keys.get(key) ?? [{ value: phases[phases.length - 1][key], until: Infinity }];
      // What ends no later than this step's change will never show again.
      while (stack.length > 0 && stack[stack.length - 1].until <= until) stack.pop();
      if (until > at) stack.push({ value: change[key], until });
      if (stack.length > 1) keys.set(key, stack);
      else keys.delete(key);
      return [key, stack[stack.length - 1].value];
    });
    if (keys.size > 0) this.covered.set(phases, keys);
    else this.covered.delete(phases);
    return Object.fromEntries(values) as LinkChange;
  }
}
