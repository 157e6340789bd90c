import { groups } from 'd3-array';
import type { TransitionNames } from '../../../core/transition-names.ts';
import { effectLabel, innerTargetLabel, staysInside, triggerLabel } from '../../statechart/notation.ts';
import type { Statechart } from '../../statechart/statechart.ts';
import { textWidth } from '../text-width.ts';

const TEXT_SIZE = 11;
export const LINE_HEIGHT = 15;
const INDENT = 8;

/** One line of a statechart's small print. It lights up when one of its transitions is taken. */
export interface TextLine {
  readonly text: string;
  readonly indent: number;
  readonly kind: 'event' | 'guard' | 'action';
  readonly transitions: readonly TransitionNames[];
}

/** A transition without a guard is the last resort, if its state has others for the same event. */
function guardText(transition: TransitionNames, siblings: readonly TransitionNames[]): string {
  const { guard, source, event } = transition;
  if (guard !== '') return `[${guard}]`;
  return siblings.some((one) => one !== transition && one.source === source && one.event === event) ? '[else]' : '';
}

/** Each event once, over the guards that are tried for it. `siblings` includes all that start in the same state. */
export function transitionLines(
  transitions: readonly TransitionNames[],
  siblings: readonly TransitionNames[],
  withActions: boolean,
): TextLine[] {
  const branchLines = (one: TransitionNames): TextLine[] => {
    const guard = `${guardText(one, siblings)} ${staysInside(one) ? innerTargetLabel(one) : ''}`.trim();
    const actions = withActions ? one.actions.map((action) => effectLabel({ actions: [action] })) : [];
    return [
      ...(guard === '' ? [] : [{ text: guard, indent: INDENT, kind: 'guard', transitions: [one] } as const]),
      ...actions.map((text): TextLine => ({ text, indent: 2 * INDENT, kind: 'action', transitions: [one] })),
    ];
  };
  return groups(transitions, ({ event }) => triggerLabel({ event, guard: '' })).flatMap(([text, branches]) => [
    { text, indent: 0, kind: 'event', transitions: branches } as const,
    ...branches.flatMap(branchLines),
  ]);
}

/** For an arrow's label, which is centred and has little room. */
export function asLabel(lines: readonly TextLine[]): TextLine[] {
  return lines.flatMap((line) => line.text.split(/(?<=^after) /).map((text) => ({ ...line, text, indent: 0 })));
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
    ...transitionLines(state.transitions.filter(staysInside), state.transitions, withActions),
  ];
}

export function linesSize(lines: readonly TextLine[]): { width: number; height: number } {
  const widths = lines.map(({ text, indent }) => indent + textWidth(text, TEXT_SIZE, 600));
  return { width: Math.max(0, ...widths), height: lines.length * LINE_HEIGHT };
}
