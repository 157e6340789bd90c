// A data packet's `tag` is its block's number. Its `flags` hold its index in the block, and the part of the
// probing period in which it was sent.

/** IP, UDP and RTP, then four bytes for the fields above. */
export const HEADER_BYTES = 44;

/** Parts 0 to 3 are the trains of the four regions. */
export const Part = { betweenTrains: 4, regular: 5 } as const;

export function writeFlags(part: number, index: number): number {
  return (part << 8) | index;
}

export function partOf(flags: number): number {
  return flags >> 8;
}

export function indexOf(flags: number): number {
  return flags & 0xff;
}
