import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Records } from '../core/records.ts';

/** Combines every actor's running hash of the packets that it received. */
export function digestOf({ nodes, links }: Records): string {
  const actors = [...nodes, ...links];
  const words = new DataView(new ArrayBuffer(4 * actors.length));
  actors.forEach(({ fingerprint }, index) => words.setInt32(4 * index, fingerprint));
  // Not Node's own, which a browser lacks. A browser's own is asynchronous.
  return bytesToHex(sha256(new Uint8Array(words.buffer)));
}
