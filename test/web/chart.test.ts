import { expect, test } from 'vitest';
import { chartOf } from '../../web/chart/figure.ts';
import { layOutChart } from '../../web/chart/lay-out-chart.ts';
import { valueAt } from '../../web/chart/line.ts';
import { chartFile } from '../../web/chart/svg-file.tsx';
import { wrapText } from '../../web/chart/wrap-text.ts';

const ROOM = { width: 440, height: 240 };
const chart = (points, y = {}) =>
  chartOf({ title: 'T', x: { label: 'X' }, y: { label: 'Y', ...y }, lines: [{ label: 'L', points }] });
const points = (...heights) => heights.map((y, x) => ({ x, y }));

test('a reading is what is drawn, and a lone point is not read from afar', () => {
  const line = { x: [0, 10], y: [4, 2] };
  expect([5, 10.1, 20].map((at) => valueAt({ ...line, style: 'line' }, at, 0.5))).toEqual([3, 2, NaN]);
  expect([0.2, 5].map((at) => valueAt({ ...line, style: 'points' }, at, 0.5))).toEqual([4, NaN]);
  expect([-1, 9].map((at) => valueAt({ ...line, style: 'steps' }, at, 0.5))).toEqual([NaN, 4]);
});

test('a linear axis starts at zero, and a logarithmic one spaces decades evenly', () => {
  expect(layOutChart(chart(points(30, 47)), ROOM).y.domain()).toEqual([0, 50]);
  const { y, leftTicks } = layOutChart(chart(points(0.001, 10), { log: true, unit: 's' }), ROOM);
  expect(y(0.1)).toBeCloseTo((y(0.001) + y(10)) / 2);
  expect(leftTicks.map(({ text }) => text)).toEqual(['1 ms', '10 ms', '100 ms', '1 s', '10 s']);
});

test('a range that makes no sense is ignored', () => {
  expect(layOutChart(chart(points(30, 47)), ROOM, { y: [20] }).y.domain()).toEqual([20, 50]);
  expect(layOutChart(chart(points(30, 47)), ROOM, { y: [60] }).y.domain()).toEqual([0, 50]);
  expect(layOutChart(chart(points(1, 10), { log: true }), ROOM, { y: [0] }).y.domain()[0]).toBeGreaterThan(0);
});

test('every point of a category is drawn', () => {
  const svg = chartFile(chart([1, 2, 3].map((y) => ({ x: 'only', y }))));
  // One more is in the key.
  expect(svg.match(/m-3\.5 0a/g)).toHaveLength(4);
});

test.each([[[]], [points(NaN)], [points(0, 0)], [points(-3, Infinity)], [[{ x: 'a', y: NaN }]]])(
  '%j is drawn with numbers only',
  (some) => {
    for (const log of [false, true]) expect(chartFile(chart(some, { log }))).not.toMatch(/NaN|Infinity|undefined/);
  },
);

test('wrapping loses no letter, even of a word that is longer than a line', () => {
  const text = `a few words ${'W'.repeat(50)} 日本語`;
  const lines = wrapText(text, 100, 12);
  expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
  expect(Math.max(...lines.map((line) => line.match(/W*$/)[0].length))).toBeLessThanOrEqual(8);
});
