import { fromSeconds, type Time } from './time.ts';

/** A value in base units, or what is wrong with its spelling. */
export type Reading = { readonly value: number } | { readonly problem: string };

const QUANTITY = /^\+?(\d+\.?\d*|\.\d+)(?:e([+-]?\d{1,3}))?\s*(.*)$/isu;
/** A prefix, then bits or bytes, then "a second". Any one of them may stand alone. */
const RATE_UNIT = /^(?:([kmgt])(?:ilo|ega|iga|era)?)?(i?)(bits?|bytes?|b)?(ps|(?:\/|per)(?:s|secs?|second))?$/i;
const PREFIX_EXPONENTS: Readonly<Record<string, number>> = { '': 0, k: 3, m: 6, g: 9, t: 12 };

/** Each unit is `factor` times ten to the `exponent` nanoseconds. */
const TIME_UNITS: readonly { spelling: RegExp; exponent: number; factor: number }[] = [
  { spelling: /^(ns|nsecs?|nanoseconds?)$/, exponent: 0, factor: 1 },
  { spelling: /^([uμ]s|[uμ]secs?|microseconds?)$/, exponent: 3, factor: 1 },
  { spelling: /^(ms|msecs?|millis|milliseconds?)$/, exponent: 6, factor: 1 },
  { spelling: /^(s|secs?|seconds?)$/, exponent: 9, factor: 1 },
  { spelling: /^(mins?|minutes?)$/, exponent: 9, factor: 60 },
  { spelling: /^(h|hrs?|hours?)$/, exponent: 9, factor: 3600 },
  { spelling: /^(d|days?)$/, exponent: 9, factor: 86_400 },
];
/** Such as 1h30m or 2min 30s. Beside hours or seconds, `m` can only be minutes. */
const COMPOUND_TIME = /^(?:(\d+) ?h ?)?(?:(\d+) ?m(?:in)? ?)?(?:(\d+(?:\.\d+)?) ?s)?$/i;

interface Quantity {
  readonly digits: string;
  readonly unit: string;
  /** The number times a power of ten, rounded once, so that 1.1Mbps and 1100kbps are the same double. */
  scaled(exponent: number): number;
}

/** Reads marks between digits where they can mean only one thing. That leaves the comma of `1,500`. */
function withPlainDigits(text: string): string {
  return text
    .replace(/^[1-9]\d{0,2}(?:(?:[ _'’]\d{3})+|(?:,\d{3}){2,}|,\d{3}(?=\.\d))(?!\d)/, (whole) =>
      whole.replace(/\D/g, ''),
    )
    .replace(/^(?![1-9]\d{0,2},\d{3}(?!\d))(\d+),(\d+)(?![\d,.])/, '$1.$2');
}

function split(input: string | number, example: string): Quantity | { problem: string } {
  const text = withPlainDigits(String(input).normalize('NFKC').trim());
  if (/^\d[\d.]*,\d/.test(text)) {
    const forms = `${text.replaceAll(',', '')} or ${text.replaceAll('.', '').replace(',', '.')}`;
    return { problem: `the comma in "${text}" could mark thousands or decimals; write ${forms}` };
  }
  if (/^[-−]\s*[\d.]/.test(text)) return { problem: `"${text}" is negative; write a value such as ${example}` };
  const match = QUANTITY.exec(text);
  if (!match) return { problem: `cannot read "${text}"; write a value such as ${example}` };
  const [, digits, power = '0', unit] = match;
  return { digits, unit, scaled: (exponent) => Number(`${digits}e${Number(power) + exponent}`) };
}

function finite(value: number, input: string | number): Reading {
  return Number.isFinite(value) ? { value } : { problem: `"${input}" is too large` };
}

/** A plain number, which may say that it counts packets or bytes if it is one of those. */
export function readNumber(input: string, counts?: 'packets' | 'bytes'): Reading {
  const quantity = split(input, '12');
  if ('problem' in quantity) return quantity;
  const unit = counts && { packets: /^(p|pkts?|packets?)$/i, bytes: /^(B|[Bb]ytes?)$/ }[counts];
  if (quantity.unit === '' || unit?.test(quantity.unit)) return finite(quantity.scaled(0), input);
  return { problem: `expected a number${counts ? ` of ${counts}` : ''}, but found "${input}"` };
}

const BYTE_UNITS: Readonly<Record<string, number>> = {
  kB: 1e3,
  KB: 1e3,
  MB: 1e6,
  GB: 1e9,
  KiB: 1024,
  MiB: 1024 * 1024,
};

/** Whole bytes, with k = 1000 and Ki = 1024. */
export function readBytes(input: string): Reading {
  const quantity = split(input, '64kB');
  if ('problem' in quantity || !Object.hasOwn(BYTE_UNITS, quantity.unit)) return readNumber(input, 'bytes');
  return finite(Math.round(quantity.scaled(0) * BYTE_UNITS[quantity.unit]), input);
}

/** Bits a second, with k = 1000. */
export function readRate(input: string | number): Reading {
  const quantity = split(input, '1.5Mbps');
  if ('problem' in quantity) return quantity;
  const { digits, unit } = quantity;
  if (unit === '') return { problem: `${input} has no unit; write ${input}bps, ${input}kbps or ${input}Mbps` };
  const [, letter = '', binary, what = '', perSecond] = RATE_UNIT.exec(unit.replaceAll(' ', '')) ?? [];
  const prefix = letter.toUpperCase().replace('K', 'k');
  if (what === 'B' || /^by/i.test(what)) {
    const spellings = `${digits}${prefix}bps for bits, or ${Number(digits) * 8}${prefix}bps if you meant bytes`;
    return { problem: `"${input}" reads as bytes, and rates are bits with a small b; write ${spellings}` };
  }
  if (binary !== '' || (what === '' && perSecond !== undefined)) {
    return { problem: `unknown unit "${unit}" for a rate; use bps, kbps, Mbps or Gbps` };
  }
  return finite(quantity.scaled(PREFIX_EXPONENTS[letter.toLowerCase()]), input);
}

/** Whole nanoseconds. */
export function readTime(input: string | number): Reading {
  const parts = COMPOUND_TIME.exec(String(input).trim())?.slice(1) ?? [];
  if (parts.filter(Boolean).length > 1) {
    const [hours, minutes, seconds] = parts.map((part) => Number(part ?? 0));
    return finite(fromSeconds(3600 * hours + 60 * minutes + seconds), input);
  }
  const quantity = split(input, '10ms');
  if ('problem' in quantity) return quantity;
  const { digits } = quantity;
  if (quantity.unit === '') {
    return quantity.scaled(0) === 0 ? { value: 0 } : { problem: `${input} has no unit; write ${input}ms or ${input}s` };
  }
  const spelt = quantity.unit.toLowerCase();
  if (spelt === 'm') return { problem: `"${input}" could be either of two times; write ${digits}ms or ${digits}min` };
  const unit = TIME_UNITS.find(({ spelling }) => spelling.test(spelt));
  if (!unit) return { problem: `unknown unit "${quantity.unit}" for a time; use ns, us, ms, s, min or h` };
  return finite(Math.round(quantity.scaled(unit.exponent) * unit.factor), input);
}

/** A fraction from 0 to 1. */
export function readProbability(input: string | number): Reading {
  const quantity = split(input, '0.05 or 5%');
  if ('problem' in quantity) return quantity;
  const unit = quantity.unit.replace(/^per ?cent$/i, '%');
  if (unit !== '' && unit !== '%') return { problem: `unknown unit "${unit}" for a probability; write 0.05 or 5%` };
  const value = quantity.scaled(unit === '%' ? -2 : 0);
  if (value <= 1) return { value };
  const hint = unit === '' && value <= 100 ? `; write ${input}% for a percentage` : '';
  return { problem: `${input} is more than certain: a probability runs from 0 to 1, or 0% to 100%${hint}` };
}

/** The largest unit that reads back as exactly the same value. */
function format(value: number, units: readonly [string, number][], read: (text: string) => Reading): string {
  for (const [unit, size] of units) {
    const text = `${value / size}${unit}`;
    const reading = read(text);
    if (value >= size && 'value' in reading && reading.value === value) return text;
  }
  return `${value}${units[units.length - 1][0]}`;
}

export function formatRate(bitsPerSecond: number): string {
  return format(
    bitsPerSecond,
    [
      ['Gbps', 1e9],
      ['Mbps', 1e6],
      ['kbps', 1e3],
      ['bps', 1],
    ],
    readRate,
  );
}

export function formatTime(time: Time): string {
  return time === 0
    ? '0s'
    : format(
        time,
        [
          ['s', 1e9],
          ['ms', 1e6],
          ['us', 1e3],
          ['ns', 1],
        ],
        readTime,
      );
}

export function withCommas(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}
