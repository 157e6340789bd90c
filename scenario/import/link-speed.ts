import { type Reading, readRate } from '../../core/units.ts';

/** SONET's OC-n runs at n times this, and SDH's STM-n at 3n times. */
const OC_1 = 51.84e6;

/** How maps name a link's speed, most exact first. An `x` before a name multiplies it. */
const SPELLINGS: readonly { pattern: RegExp; speed(count: string, unit: string): number | undefined }[] = [
  {
    pattern:
      /(?<![\d.,])(\d{1,12}(?:[.,]\d{1,3})*)[ -]?([kKmMgGtT](?=(?:ilo|ega|iga|era)?(?:bps|b\/s|[bB]it|b\b))|(?=bps|b\/s|bit)|G(?=(?:ig)?b?E?(?:\b|x\d))|[kKM](?=\b|x\d))(?:[a-wyzA-WYZ/]*)/,
    speed: (count, prefix) => valueOf(readRate(`${count}${prefix}bps`)),
  },
  { pattern: /(?<![a-wyz])OC[- ]?(\d{1,4})c?/i, speed: (count) => Number(count) * OC_1 },
  { pattern: /(?<![a-wyz])STM[- ]?(\d{1,3})c?/i, speed: (count) => Number(count) * 3 * OC_1 },
  { pattern: /(?:\b|(?<=\dx))(?:T|DS)-?([13])(?=\b|x\d)/, speed: (count) => (count === '1' ? 1.544e6 : 44.736e6) },
  { pattern: /(?:\b|(?<=\dx))E-?([13])(?=\b|x\d)/, speed: (count) => (count === '1' ? 2.048e6 : 34.368e6) },
  { pattern: /(?:\b|(?<=\dx))(?:Gig-?E|GbE|[Gg]igabit ?[Ee]thernet)/, speed: () => 1e9 },
  { pattern: /(?:\b|(?<=\dx))[Ff]ast ?[Ee]thernet/, speed: () => 1e8 },
];
const TIMES_BEFORE = /(?<![\d.])(\d{1,3}) ?[x×*] ?$/i;
const TIMES_AFTER = /(?:^|\s|\()[x×*] ?(\d{1,3})(?![\d.])|\((\d{1,3}) ?[x×]\)/i;

const valueOf = (reading: Reading): number | undefined => ('value' in reading ? reading.value : undefined);

/** From a description such as `OC-192c`, `2.5 Gbps leased`, `4x155Mbps` or `STM-64x4`. */
export function describedSpeed(description: string): { each: number; circuits: number } | undefined {
  const text = description.slice(0, 500);
  for (const spelling of SPELLINGS) {
    const match = spelling.pattern.exec(text);
    const each = match && spelling.speed(match[1], match[2]);
    if (!each) continue;
    const times =
      TIMES_BEFORE.exec(text.slice(0, match.index)) ?? TIMES_AFTER.exec(text.slice(match.index + match[0].length));
    return { each, circuits: Number(times?.[1] ?? times?.[2] ?? 1) };
  }
  return undefined;
}
