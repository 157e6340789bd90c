import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';

export const TCP_VARIANTS = ['tahoe', 'reno', 'newreno', 'cubic', 'bbr', 'dctcp'] as const;

export type TcpVariant = (typeof TCP_VARIANTS)[number];

/** docs/protocols/tcp.md gives the meaning of each. Two ends must agree on `packetSize` and `sack`. */
export interface TcpSettings {
  readonly variant: TcpVariant;
  readonly packetSize: number;
  readonly sack: boolean;
  readonly ecn: boolean;
  readonly initialWindow: number;
  readonly maxWindow?: number | undefined;
  readonly delayedAck: boolean;
  readonly minTimeout: Time;
  readonly smallQueues: boolean;
}

export type VariantDefaults = Pick<TcpSettings, 'sack' | 'ecn' | 'initialWindow' | 'minTimeout' | 'smallQueues'>;

const AS_NS2 = { sack: false, ecn: false, initialWindow: 2, minTimeout: SECOND, smallQueues: false };
const AS_LINUX = { sack: true, ecn: false, initialWindow: 10, minTimeout: 200 * MILLISECOND, smallQueues: true };

/** Each variant comes as it does in the program that people know it from. */
export const VARIANT_DEFAULTS: Readonly<Record<TcpVariant, VariantDefaults>> = {
  tahoe: AS_NS2,
  reno: AS_NS2,
  newreno: AS_NS2,
  cubic: AS_LINUX,
  bbr: AS_LINUX,
  dctcp: { ...AS_LINUX, ecn: true },
};

/** Of a delayed ACK: Linux's least. RFC 5681, section 4.2, allows up to 500 ms. */
export const ACK_DELAY: Time = 40 * MILLISECOND;
