import type { VNode } from 'preact';
import { formatValue } from '../format.ts';
import { type Line, valueAt } from './line.ts';

interface LineLegendProps {
  readonly lines: readonly Line[];
  readonly unit: string;
  /** The moment whose values it shows. */
  readonly readAt: number;
  /** By label. */
  readonly hidden: readonly string[];
  onHide(hidden: readonly string[]): void;
  onStress(label: string | undefined): void;
}

/** Reads out each line's value. Pointing at an entry makes its line stand out, and picking it hides the line. */
export function LineLegend({ lines, unit, readAt, hidden, onHide, onStress }: LineLegendProps): VNode {
  const entries = lines.map((line) => {
    const { label, color, reference } = line;
    const reading = (
      <b class="reading" data-unit={unit}>
        {formatValue(valueAt(line, readAt), unit)}
      </b>
    );
    if (label === '') return <span class="legend-entry">{reading}</span>;
    const isShown = !hidden.includes(label);
    return (
      <button
        class="legend-entry"
        data-legend={label}
        aria-pressed={isShown}
        title={label}
        onClick={() => onHide(isShown ? [...hidden, label] : hidden.filter((other) => other !== label))}
        onPointerEnter={({ pointerType }) => pointerType === 'mouse' && onStress(label)}
        onPointerLeave={() => onStress(undefined)}
      >
        <span class={reference ? 'swatch dashed' : 'swatch'} style={{ color }} />
        <span class="label">{label}</span>
        {reading}
      </button>
    );
  });
  return <>{entries}</>;
}
