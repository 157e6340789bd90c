import type { VNode } from 'preact';
import { AXIS_TEXT, LABEL_TEXT, type Layout, TEXT_ROW } from './lay-out-chart.ts';
import type { Scale, Tick } from './scales.ts';
import { roomFor } from './wrap-text.ts';

interface BottomAxisProps {
  readonly scale: Scale;
  readonly ticks: readonly Tick[];
  readonly top: number;
  readonly width: number;
}

export function BottomAxis({ scale, ticks, top, width }: BottomAxisProps): VNode {
  const [left, right] = scale.range();
  const marks = ticks.map(({ value }) => `M${scale(value).toFixed(1)},${top}v4`).join('');
  return (
    <g fill="var(--muted)" font-size={AXIS_TEXT} text-anchor="middle">
      <path stroke="var(--faint)" d={`M${left},${top + 0.5}H${right}${marks}`} />
      {ticks.map(({ value, text }) => (
        <text x={Math.min(scale(value), width - roomFor(text, AXIS_TEXT) / 2)} y={top + 16}>
          {text}
        </text>
      ))}
    </g>
  );
}

function LeftAxis({ box, y, leftTicks, leftLabel, isFile }: Layout): VNode {
  const grid = leftTicks.map(({ value }) => `M${box.left},${Math.round(y(value)) + 0.5}H${box.right}`).join('');
  const isShort = roomFor(leftLabel[0], AXIS_TEXT) <= box.left - 8;
  return (
    <g fill="var(--muted)" font-size={AXIS_TEXT} text-anchor="end">
      <path stroke="var(--rule)" d={grid} />
      {leftTicks.map(({ value, text }) => (
        <text x={box.left - 8} y={y(value) + 4}>
          {text}
        </text>
      ))}
      {isFile ? (
        <g
          transform={`translate(0,${(box.top + box.bottom) / 2}) rotate(-90)`}
          font-size={LABEL_TEXT}
          text-anchor="middle"
        >
          {leftLabel.map((text, row) => (
            <text y={(row + 0.8) * TEXT_ROW}>{text}</text>
          ))}
        </g>
      ) : (
        <text x={isShort ? box.left - 8 : 0} y={box.top - 11} text-anchor={isShort ? 'end' : 'start'}>
          {leftLabel[0]}
        </text>
      )}
    </g>
  );
}

function Rows({ box, y, rows = [], bottomTicks }: Layout): VNode {
  return (
    <g font-size={LABEL_TEXT} text-anchor="end">
      {rows.map(({ top, height, name }, index) => (
        <>
          {index % 2 === 0 && <rect y={top} width={box.right} height={height} fill="var(--panel)" />}
          {name.map((text, row) => (
            <text x={box.left - 10} y={top + height / 2 + (row - (name.length - 1) / 2) * TEXT_ROW + 4}>
              {text}
            </text>
          ))}
        </>
      ))}
      <path
        stroke="var(--rule)"
        d={bottomTicks.map(({ value }) => `M${Math.round(y(value)) + 0.5},${box.top}V${box.bottom}`).join('')}
      />
    </g>
  );
}

export function Axes(layout: Layout): VNode {
  const { box, x, y, rows, bottomTicks, bottomLabel, width } = layout;
  return (
    <>
      {rows ? <Rows {...layout} /> : <LeftAxis {...layout} />}
      <BottomAxis scale={rows ? y : x} ticks={bottomTicks} top={box.bottom} width={width} />
      <g fill="var(--muted)" font-size={LABEL_TEXT} text-anchor="middle">
        {bottomLabel.map((text, row) => (
          <text x={(box.left + box.right) / 2} y={box.bottom + 34 + row * TEXT_ROW}>
            {text}
          </text>
        ))}
      </g>
    </>
  );
}
