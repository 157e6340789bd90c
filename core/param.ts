import * as z from 'zod';
import type { Time } from './time.ts';
import { formatRate, formatTime, type Reading, readProbability, readRate, readTime } from './units.ts';

/** Reads the spelling of a scenario file, and writes it again for the resolved scenario. */
export type Quantity = z.ZodCodec<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>, z.ZodNumber>;

const SMALLEST_PACKET = 40;
export const LARGEST_PACKET = 65_535;
/** A timer that repeats faster than this takes minutes for each second of a run, and no protocol needs one. */
export const SHORTEST_PERIOD: Time = 10_000;

function quantity(
  example: string,
  read: (input: string | number) => Reading,
  write: (value: number) => string | number,
  objection: (value: number) => string | undefined = () => undefined,
): Quantity {
  const spelling = z.union([z.string(), z.number()], {
    error: ({ input }) => (input === undefined ? undefined : `expected a value such as ${example}`),
  });
  return z.codec(spelling, z.number(), {
    encode: write,
    decode(input, { issues }) {
      const reading = read(input);
      const message = 'problem' in reading ? reading.problem : objection(reading.value);
      if ('value' in reading && message === undefined) return reading.value;
      issues.push({ code: 'custom', input, message });
      return z.NEVER;
    },
  });
}

function aboveZero(example: string): (value: number) => string | undefined {
  return (value) => (value > 0 ? undefined : `must be above zero, such as ${example}`);
}

function longEnoughToRepeat(period: Time): string | undefined {
  if (period >= SHORTEST_PERIOD) return undefined;
  return `a timer that repeats every ${formatTime(period)} would keep the run from ending; use ${formatTime(SHORTEST_PERIOD)} or more`;
}

/** Schemas for parameters. Give a default in the file's own spelling: `param.time().prefault('5s')`. */
export const param = {
  /** Bits a second, above zero. */
  rate: (): Quantity => quantity('1.5Mbps', readRate, formatRate, aboveZero('1.5Mbps')),
  /** Nanoseconds, above zero. */
  time: (): Quantity => quantity('10ms', readTime, formatTime, aboveZero('10ms')),
  /** A time that drives a repeating timer, and so may not be tiny. */
  period: (): Quantity => quantity('10ms', readTime, formatTime, longEnoughToRepeat),
  timeOrZero: (): Quantity => quantity('10ms', readTime, formatTime),
  probability: (): Quantity => quantity('0.05 or 5%', readProbability, (value) => value),
  /** Bytes on the wire, headers included. */
  packetSize: (): z.ZodInt => z.int().min(SMALLEST_PACKET).max(LARGEST_PACKET),
  /** One of some lower-case words, typed in any case. */
  choice<const Word extends string>(
    words: readonly [Word, ...Word[]],
  ): z.ZodCodec<z.ZodString, z.ZodEnum<{ [W in Word]: W }>> {
    return z.codec(z.string().meta({ examples: [...words] }), z.enum(words), {
      decode: (text) => text.trim().toLowerCase() as Word,
      encode: (word) => word,
    });
  },
};
