import { readRate } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { Attributes } from './topology.ts';

/** SONET's OC-n runs at n times this, and SDH's STM-n at 3n times. */
const OC_1 = 51.84e6;

/** How maps name a link's speed, most exact first. */
const SPELLINGS: readonly { pattern: RegExp; speed(count: string, prefix: string): number | undefined }[] = [
  {
    pattern: /(?<![\d.,])(\d{1,7}(?:\.\d{1,3})?) ?(?:([kKmMgGtT])(?:bps|b\/s|[bB]it)|(G)(?:ig)?b?E?\b)/,
    speed: (count, prefix) => rateOf(`${count}${prefix}bps`),
  },
  { pattern: /\bOC[- ]?(\d{1,4})/i, speed: (count) => Number(count) * OC_1 },
  { pattern: /\bSTM[- ]?(\d{1,3})/i, speed: (count) => Number(count) * 3 * OC_1 },
  { pattern: /\b(?:T|DS)-?([13])\b/, speed: (count) => (count === '1' ? 1.544e6 : 44.736e6) },
  { pattern: /\bE-?([13])\b/, speed: (count) => (count === '1' ? 2.048e6 : 34.368e6) },
];

function rateOf(text: string): number | undefined {
  const reading = readRate(text);
  return 'value' in reading ? reading.value : undefined;
}

function isUsable(speed: number | undefined): boolean {
  return speed !== undefined && speed >= 1 && speed <= LIMITS.bandwidth;
}

/** The attributes that hold a rate with its unit. */
export const SPEED_KEYS = ['bandwidth', 'capacity', 'speed'];

/** From the Topology Zoo's speed attributes, or a rate with its unit. */
export function statedSpeed(attributes: Attributes): number | undefined {
  return [
    Number(attributes.get('linkspeedraw')),
    rateOf(`${attributes.get('linkspeed')}${attributes.get('linkspeedunits') ?? '?'}bps`),
    ...SPEED_KEYS.map((key) => rateOf(attributes.get(key) ?? '')),
  ].find(isUsable);
}

/** From a description such as `OC-192c`, `STM4`, `10GE` or `2.5 Gbps leased`. */
export function labelledSpeed(attributes: Attributes): { label: string; speed: number } | undefined {
  for (const key of ['linklabel', 'linktype', 'label']) {
    const label = attributes.get(key) ?? '';
    for (const spelling of SPELLINGS) {
      const match = spelling.pattern.exec(label);
      const speed = match === null ? undefined : spelling.speed(match[1], match[2] ?? match[3]);
      if (speed !== undefined && isUsable(speed)) return { label, speed };
    }
  }
  return undefined;
}
