import { bisectRight, max } from 'd3-array';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { changesState, effectLabel, stateName, triggerLabel } from '../../statechart/notation.ts';
import { LegendOption } from '../chart/figure.tsx';
import { useWidth } from '../chart/use-width.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { formatInstant, formatNumber } from '../format.ts';
import type { Step } from '../model/steps.ts';
import { textWidth } from '../text-width.ts';

/** A list narrower than this gives each transition two lines. */
const ONE_LINE_FROM = 480;
const ROW_HEIGHTS = { oneLine: 28, twoLines: 42 };
const VISIBLE_ROWS = 7;
const KEY_MOVES: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -VISIBLE_ROWS,
  PageDown: VISIBLE_ROWS,
  Home: -Infinity,
  End: Infinity,
};

/** `S → D`, or the state's name alone for a step that stays in it. */
export function moveLabel(step: Step): string {
  const active = step.active.map(stateName).join(', ');
  if (step.event === 'start') return `→ ${active}`;
  if (!changesState(step)) return stateName(step.source) || active;
  return `${stateName(step.source)} → ${stateName(step.target)}`.trim();
}

interface StepListProps {
  readonly steps: readonly Step[];
  /** -1 before the first step. */
  readonly current: number;
  onPick(index: number): void;
}

/** The timeline of transitions. It follows the cursor, and draws only the rows in sight. */
export function StepList({ steps, current, onPick }: StepListProps): VNode {
  const list = useRef<HTMLDivElement>(null);
  const [frame, width] = useWidth();
  const hasTwoLines = width < ONE_LINE_FROM;
  const rowHeight = hasTwoLines ? ROW_HEIGHTS.twoLines : ROW_HEIGHTS.oneLine;
  const [onlyChanges, setOnlyChanges] = useState(false);
  const [scrolledTo, setScrolledTo] = useState(0);
  const rows = useMemo(
    () => [...steps.keys()].filter((index) => !onlyChanges || changesState(steps[index])),
    [steps, onlyChanges],
  );
  const moveWidth = useMemo(
    () => max(new Set(steps.map(moveLabel)), (label) => textWidth(label, 12, 600)) ?? 0,
    [steps],
  );
  const currentRow = bisectRight(rows, current) - 1;
  useLayoutEffect(() => {
    const element = list.current as HTMLDivElement;
    const rowsDown = currentRow - element.scrollTop / rowHeight;
    if (rowsDown < 1 || rowsDown > VISIBLE_ROWS - 2)
      element.scrollTop = (currentRow - (VISIBLE_ROWS - 1) / 2) * rowHeight;
    setScrolledTo(element.scrollTop);
  }, [currentRow, onlyChanges, rowHeight]);

  const move = (by: number): void => {
    if (rows.length > 0) onPick(rows[Math.max(0, Math.min(rows.length - 1, currentRow + by))]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(KEY_MOVES, event.key)) return;
    event.preventDefault();
    move(KEY_MOVES[event.key]);
  };
  const first = Math.max(0, Math.floor(scrolledTo / rowHeight) - VISIBLE_ROWS);
  return (
    <div ref={frame}>
      <div class="controls step-controls">
        <h3>
          Transitions <span class="muted">{formatNumber(rows.length)}</span>
        </h3>
        {!steps.every(changesState) && (
          <LegendOption label="Changes of state only" isOn={onlyChanges} onChange={setOnlyChanges} />
        )}
        <IconButton label="Previous transition" icon="previous" isOff={currentRow <= 0} onPress={() => move(-1)} />
        <IconButton label="Next transition" icon="next" isOff={currentRow >= rows.length - 1} onPress={() => move(1)} />
      </div>
      <div
        class={hasTwoLines ? 'step-list two-lines' : 'step-list'}
        ref={list}
        style={{
          height: `${VISIBLE_ROWS * rowHeight}px`,
          '--row-height': `${rowHeight}px`,
          '--move-width': `${moveWidth + 2}px`,
        }}
        role="listbox"
        aria-label="Transitions"
        aria-activedescendant={currentRow < 0 ? undefined : `step-${rows[currentRow]}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setScrolledTo(currentTarget.scrollTop)}
      >
        <div style={{ height: `${rows.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}>
          {rows.slice(first, first + 3 * VISIBLE_ROWS).map((index) => (
            <div
              key={index}
              id={`step-${index}`}
              role="option"
              aria-selected={index === rows[currentRow]}
              onClick={() => onPick(index)}
            >
              <span class="muted number">{formatInstant(steps[index].time)}</span>
              <span class={changesState(steps[index]) ? 'move' : 'muted'}>{moveLabel(steps[index])}</span>
              <span>
                {triggerLabel(steps[index])} <span class="muted">{effectLabel(steps[index])}</span>
              </span>
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
