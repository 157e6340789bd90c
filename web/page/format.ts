/** How values of one size are shown: divided by `size`, and followed by `label`. */
export interface DisplayUnit {
  readonly size: number;
  readonly label: string;
}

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

/** Units that count from 1 and are whole: they label an axis, but do not follow a number. */
export const ORDINAL_UNITS: ReadonlySet<string> = new Set(['level', 'layer', 'stream']);

const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });

export function displayUnit(unit: string, magnitude: number): DisplayUnit {
  if (!Object.hasOwn(LADDERS, unit)) return { size: 1, label: unit };
  const ladder = LADDERS[unit];
  if (magnitude === 0) return ladder[Math.max(0, ladder.length - 2)];
  // 999.7 kb/s rounds to 1 Mb/s.
  return ladder.find(({ size }) => magnitude >= size * 0.9995) ?? ladder[ladder.length - 1];
}

export function formatNumber(value: number): string {
  return (Math.abs(value) >= 1000 ? whole : threeDigits).format(value);
}

/** `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
export function formatValue(value: number | null | undefined, unit: string): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  if (unit === 'fraction' && value > 0 && value < 1e-4) return '<0.01%';
  if (unit === 'fraction') return `${formatNumber(Math.round(value * 1e4) / 100)}%`;
  const { size, label } = displayUnit(unit, Math.abs(value));
  const number = formatNumber(value / size);
  return label === '' || ORDINAL_UNITS.has(unit) ? number : `${number}\u00a0${label}`;
}

export function formatInstant(seconds: number, decimals = 3): string {
  return `${seconds.toFixed(decimals)}\u00a0s`;
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}
