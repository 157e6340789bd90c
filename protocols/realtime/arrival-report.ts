// The fields of RFC 8888, section 3.1, for one stream.
import { SECOND, type Time } from '../../core/time.ts';

const RECEIVED = 0x8000;
const ECN_SHIFT = 13;
const OFFSET_BITS = 0x1fff;
/** The two values above it mean "longer" and "unknown". */
const LONGEST_OFFSET = 0x1ffd;
const OFFSET_UNIT: Time = SECOND / 1024;

export const NOT_RECEIVED = 0;

/** Sixteen bits for a packet that arrived `age` before the report. */
export function arrivalField(age: Time, ecn: number): number {
  return RECEIVED | (ecn << ECN_SHIFT) | Math.min(Math.round(age / OFFSET_UNIT), LONGEST_OFFSET + 1);
}

export const ageIn = (field: number): Time => (field & OFFSET_BITS) * OFFSET_UNIT;
export const ecnIn = (field: number): number => (field >> ECN_SHIFT) & 3;

/** For each packet, the age of the first to arrive of it and those that follow it. That is its own, unless it is late. */
export function agesInOrder(fields: readonly number[]): Time[] {
  const ages = fields.map(ageIn);
  for (let index = ages.length - 2; index >= 0; index--) ages[index] = Math.max(ages[index], ages[index + 1]);
  return ages;
}
