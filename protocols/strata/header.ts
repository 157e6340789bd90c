// A data packet's `stamp` counts the slots, and its `tag` is the slot's phase. A ping's `stamp` is the time that it left.
import { MILLISECOND, type Time } from '../../core/time.ts';

/** Receivers judge the path once in each. Epochs go by the sender's clock, so all behind one link judge the same packets. */
export const EPOCH: Time = 250 * MILLISECOND;

/** In `flags`: it left right behind the packet before it. */
export const SECOND_OF_PAIR = 0x100;
/** In `flags`: a receiver pings in one epoch out of 2 to this power. */
export const PING_RARITY = 0xff;
export const PING_BYTES = 48;
