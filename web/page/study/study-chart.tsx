import { least } from 'd3-array';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Chart } from '../../chart/chart.ts';
import { chartOf, type Figure } from '../../chart/figure.ts';
import type { Layout } from '../../chart/lay-out-chart.ts';
import type { Line } from '../../chart/line.ts';
import { intervalText, quantityText } from '../../quantity-text.ts';
import { ChartView } from '../chart/chart-view.tsx';
import { openRuns } from './runs-dialog.tsx';

const HEIGHT = 220;
/** In pixels, for a finger. */
const REACH = 22;
const KEY_MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface Spot {
  readonly line: Line;
  readonly index: number;
  readonly across: number;
  readonly down: number;
}

function spotsOf({ lines, place, box }: Layout): Spot[] {
  const isInside = ({ across, down }: Spot): boolean =>
    across >= box.left - 1 && across <= box.right + 1 && down >= box.top - 1 && down <= box.bottom + 1;
  return lines.flatMap((line) =>
    Array.from(line.y, (y, index) => {
      const [across, down] = place(line, line.x[index], y);
      return { line, index, across, down };
    }).filter(isInside),
  );
}

function describe({ categories, x, y }: Chart, { line, index }: Spot): string {
  const where = categories?.[line.x[index]] ?? quantityText(line.x[index], x.unit);
  const high = line.shape === undefined ? undefined : line.high?.[index];
  const covers = line.covers?.[index];
  const who = line.label === y.label ? where : `${line.label}, ${where}`;
  return `${who}: ${intervalText({ mean: line.y[index], high }, y.unit)}${covers ? ` (${covers})` : ''}`;
}

interface PointPickerProps {
  readonly chart: Chart;
  readonly layout: Layout;
  onPoint(text: string | undefined, across: number, down: number): void;
}

/** Finds the point that the pointer is nearest to. For the keyboard a chart is one stop, and the arrows go through it. */
function PointPicker({ chart, layout, onPoint }: PointPickerProps): VNode {
  const [picked, setPicked] = useState<Spot | undefined>(undefined);
  // A chart may have thousands of points, which are placed only once they are asked for.
  const spots = useMemo(() => {
    let known: Spot[] | undefined;
    return () => (known ??= spotsOf(layout));
  }, [layout]);
  const pick = (spot: Spot | undefined): void => {
    setPicked(spot);
    onPoint(spot && describe(chart, spot), spot?.across ?? 0, spot?.down ?? 0);
  };
  const sampleOf = (spot: Spot | undefined): number | undefined => spot?.line.samples?.[spot.index];
  const open = (spot: Spot | undefined): void => {
    const sample = sampleOf(spot);
    if (sample !== undefined) openRuns(sample);
  };
  const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): Spot | undefined => {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    const distance = ({ across, down }: Spot): number => Math.hypot(left + across - clientX, top + down - clientY);
    const found = least(spots(), distance);
    return found && distance(found) <= REACH ? found : undefined;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const all = spots();
    if (event.key === 'Enter' || event.key === ' ') open(picked);
    else if (!Object.hasOwn(KEY_MOVES, event.key)) return;
    else {
      const at = all.indexOf(picked as Spot);
      const move = KEY_MOVES[event.key];
      // Along a curve the side arrows go point by point, and the others from line to line.
      const skips = picked?.line.shape === undefined && /Up|Down/.test(event.key);
      const line = layout.lines[layout.lines.indexOf(picked?.line as Line) + move];
      const beside = (): Spot | undefined =>
        least(
          all.filter((spot) => spot.line === line),
          ({ across }) => Math.abs(across - (picked?.across ?? 0)),
        );
      pick((skips ? beside() : all[at + move]) ?? picked);
    }
    event.preventDefault();
  };
  return (
    <g class="screen-only">
      {picked && <circle class="picked-point" cx={picked.across} cy={picked.down} r={7} />}
      <rect
        class={sampleOf(picked) === undefined ? 'point-picker' : 'point-picker opens'}
        width={layout.width}
        height={layout.height}
        role="button"
        tabindex={0}
        aria-label={`Points of ${chart.title}. The arrow keys choose one, and Enter opens its runs.`}
        onPointerMove={(event) => pick(nearest(event))}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && pick(undefined)}
        onClick={(event) => {
          pick(nearest(event));
          open(nearest(event));
        }}
        onFocus={({ currentTarget }) => currentTarget.matches(':focus-visible') && pick(picked ?? spots()[0])}
        onBlur={() => onPoint(undefined, 0, 0)}
        onKeyDown={onKeyDown}
      />
    </g>
  );
}

export function StudyChart({ figure }: { figure: Figure }): VNode {
  const chart = useMemo(() => chartOf(figure), [figure]);
  const [tip, setTip] = useState<{ text: string; across: number; down: number } | undefined>(undefined);
  const onPoint: PointPickerProps['onPoint'] = (text, across, down) =>
    setTip(text === undefined ? undefined : { text, across, down });
  return (
    <ChartView
      chart={chart}
      height={HEIGHT}
      overlay={(layout) => <PointPicker chart={chart} layout={layout} onPoint={onPoint} />}
    >
      <p
        class="tip"
        role="status"
        hidden={!tip}
        style={{ '--across': `${tip?.across ?? 0}px`, top: `${tip?.down ?? 0}px` }}
      >
        {tip?.text}
      </p>
    </ChartView>
  );
}
