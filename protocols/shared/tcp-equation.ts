// The throughput of a TCP flow from its loss-event rate (Padhye et al., as given in RFC 5348, section 3.1, with b = 1).

export interface TcpPath {
  /** Bytes. */
  readonly packetSize: number;
  /** Seconds. */
  readonly roundTrip: number;
  /** The retransmission timeout in seconds. RFC 5348 takes four round trips, which is the default. */
  readonly timeout?: number;
}

export const ROUND_TRIPS_PER_TIMEOUT = 4;
const LEAST_LOSS_EVENT_RATE = 1e-12;
const BISECTIONS = 50;

/** Bits a second; Infinity without loss. */
export function tcpRate({ packetSize, roundTrip, timeout }: TcpPath, lossEventRate: number): number {
  const p = lossEventRate;
  const inAvoidance = roundTrip * Math.sqrt((2 * p) / 3);
  const inTimeouts =
    (timeout ?? ROUND_TRIPS_PER_TIMEOUT * roundTrip) * 3 * Math.sqrt((3 * p) / 8) * p * (1 + 32 * p * p);
  return (8 * packetSize) / (inAvoidance + inTimeouts);
}

/** The loss-event rate, at most 1, at which `tcpRate` gives `rate` bits a second (section 6.3.1). */
export function lossEventRateFor(path: TcpPath, rate: number): number {
  let low = LEAST_LOSS_EVENT_RATE;
  let high = 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(low * high);
    if (tcpRate(path, middle) > rate) low = middle;
    else high = middle;
  }
  return high;
}
