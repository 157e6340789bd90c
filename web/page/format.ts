import { displayUnit, ORDINAL_UNITS } from '../display-unit.ts';

const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });

export function formatNumber(value: number): string {
  return (Math.abs(value) >= 1000 ? whole : threeDigits).format(value);
}

export function formatValue(value: number | null | undefined, unit: string): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  if (unit === 'fraction' && value > 0 && value < 1e-4) return '<0.01%';
  if (unit === 'fraction') return `${formatNumber(Math.round(value * 1e4) / 100)}%`;
  const { size, label } = displayUnit(unit, Math.abs(value));
  const number = formatNumber(value / size);
  return label === '' || ORDINAL_UNITS.has(unit) ? number : `${number}\u00a0${label}`;
}

/** For a column, where the decimal points should line up. */
export function formatPercent(fraction: number, decimals: number): string {
  return Number.isFinite(fraction) ? `${(100 * fraction).toFixed(decimals)}%` : '–';
}

export function formatInstant(seconds: number, decimals = 3): string {
  return `${seconds.toFixed(decimals)}\u00a0s`;
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
