import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Key } from './figure.tsx';
import { lineKey } from '../../chart/keys.tsx';
import { ORDINAL_UNITS } from '../../display-unit.ts';
import { formatValue } from '../format.ts';
import { textWidth } from '../text-width.ts';
import { type Line, valueAt } from '../../chart/line.ts';

/** This many entries go in columns, where they line up. */
const COLUMNS_FROM = 3;
const TEXT_SIZE = 12;
/** The swatch and the gaps of one entry. */
const ENTRY_TRIM = 28;
const WIDEST_LABEL = 220;
/** Values that take as much room as any usual one. */
const WIDE_VALUES: Readonly<Record<string, number>> = { bps: 8.88e6, s: 0.0888, fraction: 0.888 };

/** Fixed widths keep the legend still while its numbers change. */
function widthsOf(lines: readonly Line[], unit: string): { reading: number; entry: number } {
  const value = Object.hasOwn(WIDE_VALUES, unit) ? WIDE_VALUES[unit] : ORDINAL_UNITS.has(unit) ? 88 : 88.8;
  const reading = textWidth(formatValue(value, unit), TEXT_SIZE, 550);
  const label = Math.max(0, ...lines.map((line) => textWidth(line.label, TEXT_SIZE)));
  return { reading, entry: ENTRY_TRIM + Math.min(WIDEST_LABEL, label) + reading };
}

interface LineLegendProps {
  readonly lines: readonly Line[];
  readonly unit: string;
  /** Where it reads the lines' values, if it does. */
  readonly reading?: { readonly at: number; readonly reach: number };
  /** By label. */
  readonly hidden: readonly string[];
  onHide(hidden: readonly string[]): void;
  onStress(label: string | undefined): void;
}

/** Reads out each line's value. Pointing at an entry makes its line stand out, and picking it hides the line. */
export function LineLegend({ lines, unit, reading: place, hidden, onHide, onStress }: LineLegendProps): VNode {
  const widths = useMemo(() => widthsOf(lines, unit), [lines, unit]);
  const entries = lines.map((line) => {
    const { label } = line;
    const value = place ? valueAt(line, place.at, place.reach) : NaN;
    const reading = place && (
      <b class="reading" style={{ minWidth: `${widths.reading}px` }}>
        {formatValue(value, unit)}
      </b>
    );
    // A dash without a name before it would read as part of the title.
    if (label === '') return <span class={`legend-entry ${Number.isNaN(value) ? 'blank' : ''}`}>{reading}</span>;
    const isShown = !hidden.includes(label);
    return (
      <button
        class="legend-entry"
        aria-pressed={isShown}
        title={label}
        onClick={() => onHide(isShown ? [...hidden, label] : hidden.filter((other) => other !== label))}
        onPointerEnter={({ pointerType }) => pointerType === 'mouse' && onStress(label)}
        onPointerLeave={() => onStress(undefined)}
      >
        <Key {...lineKey(line)} />
        <span class="label">{label}</span>
        {reading}
      </button>
    );
  });
  if (!place || lines.length < COLUMNS_FROM) return <>{entries}</>;
  return (
    <span class="legend-columns" style={{ '--entry-width': `${widths.entry}px` }}>
      {entries}
    </span>
  );
}
