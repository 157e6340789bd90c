const TWO_TO_32 = 0x1_0000_0000;
const scratch = new DataView(new ArrayBuffer(8));

/** Folds a 32-bit word into a hash. Each step is reversible, so one differing word always shows. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Folds in a whole number of up to 53 bits. */
export function mixWide(hash: number, whole: number): number {
  return mix(mix(hash, whole | 0), (whole / TWO_TO_32) | 0);
}

export function mixDouble(hash: number, value: number): number {
  // NaN has many bit patterns, and processors do not agree on one.
  if (Number.isNaN(value)) return mix(hash, -1);
  scratch.setFloat64(0, value);
  return mix(mix(hash, scratch.getInt32(0)), scratch.getInt32(4));
}

export function mixText(start: number, text: string): number {
  let hash = mix(start, text.length);
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

export function mixBytes(start: number, bytes: Uint8Array): number {
  let hash = mix(start, bytes.length);
  for (let index = 0; index < bytes.length; index++) hash = mix(hash, bytes[index]);
  return hash;
}
