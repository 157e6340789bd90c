import { toSeconds } from '../../core/time.ts';
import { readRate, readTime } from '../../core/units.ts';

/** A value of a sweep, such as `10ms`, `2Mbps`, `5%` or `64`, in seconds, bits a second or as a plain number. */
export function readQuantity(text: string): { readonly value: number; readonly unit: string } | undefined {
  const [, digits, percent] = /^(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(%?)$/.exec(text) ?? [];
  if (digits) return percent ? { value: Number(digits) / 100, unit: 'fraction' } : { value: Number(digits), unit: '' };
  const time = readTime(text);
  if ('value' in time) return { value: toSeconds(time.value), unit: 's' };
  const rate = readRate(text);
  return 'value' in rate ? { value: rate.value, unit: 'bps' } : undefined;
}
