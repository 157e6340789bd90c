// A series in the pool is a 32-bit float, its scale, and then a 16-bit multiple of that for each bin; all little-endian.

export const SCALE_BYTES = 4;
export const SAMPLE_BYTES = 2;
/** The sample for a value that does not exist, such as the delay when nothing came. */
export const GAP = 0xffff;
/** The reference to a series that is 0 throughout. */
export const ALL_ZERO = -1;
/** Packed results start with the length of their JSON. The JSON and the pool follow. */
export const LENGTH_BYTES = 4;
