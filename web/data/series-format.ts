// Packed results are the place of their JSON as a 32-bit number, the pool of series and plots, and the JSON.
// A series is a 32-bit float, its scale, and then a 16-bit multiple of that for each bin.
// A plot's point is its time in seconds as a 64-bit float, and its value as a 32-bit one. All are little-endian.

export const HEADER_BYTES = 4;
export const SCALE_BYTES = 4;
export const SAMPLE_BYTES = 2;
export const TIME_BYTES = 8;
export const POINT_BYTES = TIME_BYTES + 4;
/** The sample for a value that does not exist, such as the delay when nothing came. */
export const GAP = 0xffff;
/** The reference to a series that is 0 throughout. */
export const ALL_ZERO = -1;
/** The times of machines' steps and of changes of level are whole numbers of this. */
export const TICK_SECONDS = 1e-6;
