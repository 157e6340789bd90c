import type { Host } from '../../core/host.ts';
import { SECOND } from '../../core/time.ts';

interface ConstantRate {
  readonly rate: number;
  readonly packetSize: number;
  /** Varies each gap by up to half either way (RLM paper, section 4.2), so that sources do not fall into step. */
  readonly dither: boolean;
}

export function packetsPerSecond(rate: number, packetSize: number): number {
  return rate / (8 * packetSize);
}

/** Calls `send` once for each packet of a constant-rate stream, from now on. */
export function startConstantRate(host: Host, { rate, packetSize, dither }: ConstantRate, send: () => void): void {
  const gap = (8 * packetSize * SECOND) / rate;
  // Kept to fractions of a nanosecond, so that rounding does not bend the rate.
  let due = host.now + (dither ? gap * host.random.next() : 0);
  const timer = host.timer(() => {
    send();
    due += dither ? gap * host.random.between(0.5, 1.5) : gap;
    timer.start(Math.max(0, due - host.now));
  });
  timer.start(due - host.now);
}
