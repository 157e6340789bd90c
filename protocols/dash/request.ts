import type { Packet } from '../../core/packet.ts';

/** A GET with few headers. */
export const REQUEST_BYTES = 200;

/** A request's `tag` counts the requests from 0, and its `stamp` is the bytes that it asks for. TCP's packets have flags. */
export function isRequest({ flags }: Packet): boolean {
  return flags === 0;
}
