import type { AnyStateMachine } from 'xstate';
import type { TransitionNames } from '../../core/transition-names.ts';
import { allStates, effectLabel, innerTargetLabel, isWithin, staysInside, triggerLabel } from './notation.ts';
import { describeMachine, type Statechart } from './statechart.ts';

const KEYWORDS = /^(state|note|end|class|classDef|style|direction|scale|click|default|as|root)$/i;

/** Mermaid reads `#58;` as the character with that code. */
const text = (words: string): string => words.replace(/[:;#"<>{}%\n]/g, (sign) => `#${sign.charCodeAt(0)};`);
const join = (...parts: string[]): string => text(parts.filter((part) => part !== '').join(' '));
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function idOf(path: string): string {
  const id = path.replace(/[^A-Za-z\d.]/g, (sign) => `_${sign.charCodeAt(0)}_`).replaceAll('.', '_');
  return KEYWORDS.test(id) || id === '' ? `${id}_machine` : id;
}

function innerLines(state: Statechart): string[] {
  return [
    ...(state.entry.length > 0 ? [join('entry', effectLabel({ actions: state.entry }))] : []),
    ...(state.exit.length > 0 ? [join('exit', effectLabel({ actions: state.exit }))] : []),
    ...state.transitions
      .filter(staysInside)
      .map((one) => join(triggerLabel(one), effectLabel(one), innerTargetLabel(one))),
  ];
}

/** The arrows for which `parent` is the innermost state that holds both ends. */
function arrows(parent: Statechart): string[] {
  const crosses = ({ source, target }: TransitionNames): boolean =>
    isWithin(target, parent.path) &&
    !parent.children.some(({ path }) => isWithin(source, path) && isWithin(target, path));
  return parent.children
    .flatMap(allStates)
    .flatMap(({ transitions }) => transitions)
    .filter((one) => !staysInside(one) && crosses(one))
    .map((one) => `${idOf(one.source)} --> ${idOf(one.target)}: ${join(triggerLabel(one), effectLabel(one))}`);
}

function body(state: Statechart): string[] {
  const initial = state.children.find(({ key }) => key === state.initial);
  const divider = (index: number): string[] => (state.type === 'parallel' && index > 0 ? ['--'] : []);
  return [
    ...state.children.flatMap((child, index) => [...divider(index), ...declaration(child)]),
    ...(initial ? [`[*] --> ${idOf(initial.path)}`] : []),
    ...arrows(state),
    ...state.children.filter(({ type }) => type === 'final').map(({ path }) => `${idOf(path)} --> [*]`),
  ];
}

function declaration(state: Statechart): string[] {
  const id = idOf(state.path);
  const heading = `state "${text(state.key)}" as ${id}`;
  const lines = innerLines(state);
  if (state.children.length === 0) return [heading, ...lines.map((line) => `${id}: ${line}`)];
  // Mermaid allows no text inside a state that holds others.
  const note = lines.length === 0 ? [] : [`note right of ${id}: ${lines.join('<br>')}`];
  return [`${heading} {`, ...indented(body(state)), '}', ...note];
}

export function toMermaid(machine: AnyStateMachine): string {
  const root = describeMachine(machine);
  const needsFrame = root.type !== 'compound' || innerLines(root).length > 0;
  return ['stateDiagram-v2', ...indented(needsFrame ? declaration(root) : body(root)), ''].join('\n');
}
