import { mix } from './hash.ts';
import type { WirePacket } from './packet.ts';
import type { Time } from './time.ts';

/** Adds a packet that an actor received to the actor's running hash. */
export function fingerprint(hash: number, time: Time, packet: WirePacket): number {
  return mix(mix(hash, time | 0), (packet.identity + packet.ecn + ((time / 0x1_0000_0000) << 2)) | 0);
}
