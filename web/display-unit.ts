/** How values of one size are shown: divided by `size`, and followed by `label`. */
interface DisplayUnit {
  readonly size: number;
  readonly label: string;
}

/** Units that count from 1 and are whole: they label an axis, but do not follow a number. */
export const ORDINAL_UNITS: ReadonlySet<string> = new Set(['level', 'layer', 'stream']);

const LADDERS: Readonly<Record<string, readonly DisplayUnit[]>> = {
  bps: [
    { size: 1e9, label: 'Gb/s' },
    { size: 1e6, label: 'Mb/s' },
    { size: 1e3, label: 'kb/s' },
    { size: 1, label: 'b/s' },
  ],
  s: [
    { size: 1, label: 's' },
    { size: 1e-3, label: 'ms' },
    { size: 1e-6, label: 'µs' },
  ],
  fraction: [{ size: 0.01, label: '%' }],
};

/** `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
export function displayUnit(unit: string, magnitude: number): DisplayUnit {
  if (!Object.hasOwn(LADDERS, unit)) return { size: 1, label: unit };
  const ladder = LADDERS[unit];
  if (magnitude === 0) return ladder[Math.max(0, ladder.length - 2)];
  // 999.7 kb/s rounds to 1 Mb/s.
  return ladder.find(({ size }) => magnitude >= size * 0.9995) ?? ladder[ladder.length - 1];
}
