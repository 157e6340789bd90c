import { displayUnit } from './display-unit.ts';

/** The multiple of a unit in which `value` reads best, and what follows the number. */
function multipleFor(value: number, unit: string): readonly [number, string] {
  const { size, label } = displayUnit(unit, Math.abs(value) || 1);
  return [size, label === '' || unit === 'fraction' ? label : ` ${label}`];
}

/** Whole digits are never rounded away. */
function rounded(value: number, digits: number): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function quantityText(value: number, unit = '', digits = 3): string {
  const [size, suffix] = multipleFor(value, unit);
  return Number.isFinite(value) ? rounded(value / size, digits) + suffix : 'none';
}

/** Such as `1.25 ± 0.04 Mb/s`: the margin has the decimals of the mean, and is rounded up. */
export function intervalText({ mean, high }: { readonly mean: number; readonly high?: number }, unit = ''): string {
  if (high === undefined || high === mean || !Number.isFinite(mean)) return quantityText(mean, unit);
  const largest = Math.max(Math.abs(mean), high - mean);
  const [size, suffix] = multipleFor(largest, unit);
  const decimals = Math.min(8, Math.max(0, 2 - Math.floor(Math.log10(largest / size))));
  const margin = Math.ceil(((high - mean) / size) * 10 ** decimals) / 10 ** decimals;
  return `${(mean / size).toFixed(decimals)} ± ${margin.toFixed(decimals)}${suffix}`;
}
