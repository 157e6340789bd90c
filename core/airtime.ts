// What a frame costs on a 20 MHz OFDM channel: IEEE 802.11a, and 802.11g with short slots and no 802.11b station.
import type { Time } from './time.ts';

const MICROSECOND: Time = 1000;
export const SLOT: Time = 9 * MICROSECOND;
const SIFS: Time = 16 * MICROSECOND;
export const DIFS: Time = SIFS + 2 * SLOT;
const SYMBOL: Time = 4 * MICROSECOND;
/** With the SIGNAL field. */
const PREAMBLE: Time = 20 * MICROSECOND;
/** How long a sender listens for the start of an acknowledgement. */
export const ACK_TIMEOUT: Time = SIFS + SLOT + PREAMBLE;

export const FRAME_RATES: readonly number[] = [6e6, 9e6, 12e6, 18e6, 24e6, 36e6, 48e6, 54e6];
/** The largest body of a frame, less the LLC header. */
export const LARGEST_FRAMED_PACKET = 2296;

const SYMBOLS_PER_SECOND = 250_000;
const SERVICE_AND_TAIL_BITS = 16 + 6;
/** The MAC header, the LLC header and the checksum. */
const FRAMING_BYTES = 24 + 8 + 4;
const ACK_BYTES = 14;
const LEAST_WINDOW = 16;
const MOST_DOUBLINGS = 6;

function timeOnAir(bytes: number, rate: number): Time {
  return PREAMBLE + SYMBOL * Math.ceil((SERVICE_AND_TAIL_BITS + 8 * bytes) / (rate / SYMBOLS_PER_SECOND));
}

export function frameTime(packetSize: number, rate: number): Time {
  return timeOnAir(packetSize + FRAMING_BYTES, rate);
}

/** With the gap before it. It goes at the highest mandatory rate that is not above the frame's. */
export function acknowledgementTime(rate: number): Time {
  return SIFS + timeOnAir(ACK_BYTES, rate >= 24e6 ? 24e6 : rate >= 12e6 ? 12e6 : 6e6);
}

/** A backoff is a whole number of slots below this. */
export function contentionWindow(failures: number): number {
  return LEAST_WINDOW << Math.min(failures, MOST_DOUBLINGS);
}

function meanWait(failures: number): Time {
  return DIFS + (SLOT * (contentionWindow(failures) - 1)) / 2;
}

/** For a sender that has the medium to itself. */
export function meanBroadcastTime(packetSize: number, rate: number): Time {
  return meanWait(0) + frameTime(packetSize, rate);
}

/** For a sender that has the medium to itself, and loses each try with the probability `loss`. */
export function meanUnicastTime(packetSize: number, rate: number, loss: number, retries: number): Time {
  const exchange = frameTime(packetSize, rate) + acknowledgementTime(rate);
  let time = 0;
  for (let failures = 0, chance = 1; failures <= retries && chance > 0; failures++, chance *= loss) {
    time += chance * (meanWait(failures) + exchange);
  }
  return time;
}
