import * as z from 'zod';
import { param } from '../../core/param.ts';
import { rateUnitSize, timeUnitSize } from './units.ts';

const RATE_UNITS = 'expected a unit such as kbps or Mbps for bits, or B/s, kB/s or MB/s for bytes';
const column = z.union([z.string(), z.int().min(1)]).optional();

/** The long form of a link's `trace`. */
export const traceFile = z.strictObject({
  file: z.string().min(1),
  time: z
    .string()
    .refine((text) => timeUnitSize(text) !== undefined, 'expected a unit such as s or ms')
    .optional()
    .describe('The unit of its times, if its header has none.'),
  rate: z
    .string()
    .refine((text) => rateUnitSize(text) !== undefined, RATE_UNITS)
    .optional()
    .describe('The unit of its rates, if its header has none. B/s, kB/s and MB/s count bytes.'),
  column: column.describe('Which holds the rates: a name, or a number from 1.'),
  timeColumn: column.describe('Which holds the times: a name, or a number from 1.'),
  step: param.time().optional().describe("How long each rate holds, in place of the file's times."),
});

export type TraceSettings = Omit<z.output<typeof traceFile>, 'file'>;
