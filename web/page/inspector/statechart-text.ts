import type { TransitionNames } from '../../../core/transition-names.ts';
import { effectLabel, innerTargetLabel, staysInside, triggerLabel } from '../../statechart/notation.ts';
import type { Statechart } from '../../statechart/statechart.ts';
import { textWidth } from '../text-width.ts';

export const TEXT_SIZE = 11;
export const LINE_HEIGHT = 15;
const INDENT = 8;

/** One line of a statechart's small print. It lights up when one of its transitions is taken. */
export interface TextLine {
  readonly text: string;
  readonly indent: number;
  readonly kind: 'event' | 'guard' | 'action';
  readonly transitions: readonly TransitionNames[];
}

/** Each event once, over the guards that are tried for it. */
export function transitionLines(transitions: readonly TransitionNames[], withActions: boolean): TextLine[] {
  const events = [...new Set(transitions.map(({ event }) => event))];
  return events.flatMap((event) => {
    const branches = transitions.filter((one) => one.event === event);
    const isPlain = branches.length === 1 && branches[0].guard === '';
    const name = `${triggerLabel({ event, guard: '' })} ${isPlain ? innerTargetLabel(branches[0]) : ''}`.trim();
    const branchLines = (one: TransitionNames): TextLine[] => {
      const guard = `[${one.guard || 'else'}] ${innerTargetLabel(one)}`.trim();
      const lines: TextLine[] = isPlain ? [] : [{ text: guard, indent: INDENT, kind: 'guard', transitions: [one] }];
      if (!withActions || one.actions.length === 0) return lines;
      return [...lines, { text: effectLabel(one), indent: 2 * INDENT, kind: 'action', transitions: [one] }];
    };
    return [{ text: name, indent: 0, kind: 'event', transitions: branches } as const, ...branches.flatMap(branchLines)];
  });
}

/** What is written inside a state's box, under its name. */
export function stateLines(state: Statechart, withActions: boolean): TextLine[] {
  const moments = withActions ? (['entry', 'exit'] as const).filter((moment) => state[moment].length > 0) : [];
  return [
    ...moments.map((moment): TextLine => {
      return {
        text: `${moment} ${effectLabel({ actions: state[moment] })}`,
        indent: 0,
        kind: 'action',
        transitions: [],
      };
    }),
    ...transitionLines(state.transitions.filter(staysInside), withActions),
  ];
}

export function linesSize(lines: readonly TextLine[]): { width: number; height: number } {
  const widths = lines.map(({ text, indent }) => indent + textWidth(text, TEXT_SIZE, 600));
  return { width: Math.max(0, ...widths), height: lines.length * LINE_HEIGHT };
}
