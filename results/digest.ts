import type { Records } from '../core/records.ts';
import { sha256 } from './sha256.ts';

/** Combines every actor's running hash of the packets that it received. */
export function digestOf({ nodes, links }: Records): string {
  const actors = [...nodes, ...links];
  const words = Buffer.alloc(4 * actors.length);
  actors.forEach(({ fingerprint }, index) => words.writeInt32BE(fingerprint | 0, 4 * index));
  return sha256(words);
}
