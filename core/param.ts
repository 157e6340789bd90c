import * as z from 'zod';
import { formatRate, formatTime, type Reading, readProbability, readRate, readTime } from './units.ts';

/** Reads the spelling of a scenario file, and writes it again for the resolved scenario. */
export type Quantity = z.ZodCodec<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>, z.ZodNumber>;

const SMALLEST_PACKET = 40;
export const LARGEST_PACKET = 65_535;

function quantity(
  example: string,
  read: (input: string | number) => Reading,
  write: (value: number) => string | number,
  aboveZero: boolean,
): Quantity {
  const spelling = z.union([z.string(), z.number()], {
    error: ({ input }) => (input === undefined ? undefined : `expected a value such as ${example}`),
  });
  return z.codec(spelling, z.number(), {
    encode: write,
    decode(input, { issues }) {
      const reading = read(input);
      if ('value' in reading && (reading.value > 0 || !aboveZero)) return reading.value;
      const message = 'problem' in reading ? reading.problem : `must be above zero, such as ${example}`;
      issues.push({ code: 'custom', input, message });
      return z.NEVER;
    },
  });
}

/** Schemas for parameters. Give a default in the file's own spelling: `param.time().prefault('5s')`. */
export const param = {
  /** Bits a second, above zero. */
  rate: (): Quantity => quantity('1.5Mbps', readRate, formatRate, true),
  /** Nanoseconds, above zero. */
  time: (): Quantity => quantity('10ms', readTime, formatTime, true),
  timeOrZero: (): Quantity => quantity('10ms', readTime, formatTime, false),
  probability: (): Quantity => quantity('0.05 or 5%', readProbability, (value) => value, false),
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
