import { createHash } from 'node:crypto';
import type { Records } from '../core/records.ts';

/** Combines every actor's running hash of the packets that it received. */
export function digestOf({ nodes, links }: Records): string {
  const actors = [...nodes, ...links];
  const words = Buffer.alloc(4 * actors.length);
  actors.forEach(({ fingerprint }, index) => words.writeInt32BE(fingerprint | 0, 4 * index));
  return createHash('sha256').update(words).digest('hex');
}
