import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Axis, Chart } from '../../chart/chart.ts';
import type { Layout } from '../../chart/lay-out-chart.ts';
import { type Scale, unitOf } from '../../chart/scales.ts';
import { numbersIn } from '../address.ts';

interface RangeFieldsProps {
  readonly chart: Chart;
  readonly layout: Layout;
  /** The ends of x and then of y, as the address has them. */
  readonly range: string | undefined;
  onChange(range: string | undefined): void;
}

const tidy = (value: number): number => Number(value.toPrecision(6));

/** The ends of a chart's axes. An empty field follows the data. */
export function RangeFields({ chart, layout, range, onChange }: RangeFieldsProps): VNode {
  const ends = numbersIn(range);
  // A field keeps its unit while its own number changes the axis.
  const [units] = useState(() => [unitOf(layout.x, chart.x.unit), unitOf(layout.y, chart.y.unit)]);
  const set = (index: number, value: number): void => {
    const next = [0, 1, 2, 3].map((at) => (at !== index ? ends[at] : Number.isFinite(value) ? tidy(value) : undefined));
    onChange(next.some((end) => end !== undefined) ? next.join(',') : undefined);
  };
  const fields = (axis: Axis, scale: Scale, side: 0 | 1): VNode => {
    const { size, label } = units[side];
    const [from, to] = [ends[2 * side], ends[2 * side + 1]];
    const isIgnored = [from, to].some((end, index) => end !== undefined && end !== scale.domain()[index]);
    const field = (word: string, end: 0 | 1): VNode => {
      const value = ends[2 * side + end];
      return (
        <input
          type="number"
          step="any"
          aria-label={`${axis.label} ${word}`}
          aria-invalid={isIgnored}
          placeholder={String(Number((scale.domain()[end] / size).toPrecision(3)))}
          defaultValue={value === undefined ? '' : String(tidy(value / size))}
          onInput={({ currentTarget }) => set(2 * side + end, currentTarget.valueAsNumber * size)}
        />
      );
    };
    return (
      <span>
        <span class="muted">{axis.label}</span> {field('from', 0)} to {field('to', 1)} {label}
      </span>
    );
  };
  return (
    <form
      class="controls range-fields"
      onReset={() => onChange(undefined)}
      onSubmit={(event) => event.preventDefault()}
    >
      {!layout.rows && fields(chart.x, layout.x, 0)}
      {fields(chart.y, layout.y, 1)}
      <button type="reset">Reset</button>
    </form>
  );
}
