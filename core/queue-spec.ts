import type { Time } from './time.ts';

/** A queue's settings. docs/links.md gives the meaning of each. */
export type QueueSpec = DropTailSpec | RedSpec | CoDelSpec | FqCoDelSpec | PieSpec | DualPi2Spec | PrioritySpec;

/** Of what waits; the packet being sent is not counted. One of the two may be Infinity. */
interface Limits {
  readonly limit: number;
  readonly limitBytes: number;
}

export interface DropTailSpec extends Limits {
  readonly type: 'droptail';
}

export interface PrioritySpec extends Limits {
  readonly type: 'priority';
}

export interface RedSpec extends Limits {
  readonly type: 'red';
  readonly minThreshold: number;
  readonly maxThreshold: number;
  readonly maxProbability: number;
  readonly weight: number;
  readonly ecn: boolean;
  readonly gentle: boolean;
  readonly spacing: 'classic' | 'wait';
}

interface CoDelSettings extends Limits {
  readonly target: Time;
  readonly interval: Time;
  readonly ecn: boolean;
  readonly ceThreshold?: Time;
}

export interface CoDelSpec extends CoDelSettings {
  readonly type: 'codel';
}

export interface FqCoDelSpec extends CoDelSettings {
  readonly type: 'fq-codel';
  readonly flows: number;
  /** Bytes. */
  readonly quantum: number;
  readonly splitLayers: boolean;
}

export interface PieSpec extends Limits {
  readonly type: 'pie';
  readonly target: Time;
  readonly update: Time;
  readonly maxBurst: Time;
  /** Both for each second of delay. */
  readonly alpha: number;
  readonly beta: number;
  readonly ecn: boolean;
}

export interface DualPi2Spec extends Limits {
  readonly type: 'dualpi2';
  readonly target: Time;
  readonly maxRtt: Time;
  readonly coupling: number;
  readonly l4sThreshold: Time;
  readonly l4sRange: Time;
  readonly classicShare: number;
  readonly ecn: true;
}

export const QUEUE_NAMES: Readonly<Record<QueueSpec['type'], string>> = {
  droptail: 'drop-tail',
  red: 'RED',
  codel: 'CoDel',
  'fq-codel': 'FQ-CoDel',
  pie: 'PIE',
  dualpi2: 'DualPI2',
  priority: 'priority drop',
};

/** Such as `50`, `64000 bytes` or `50 and 64000 bytes`. */
export function describeLimits({ limit, limitBytes }: Limits): string {
  return [limit < Infinity && String(limit), limitBytes < Infinity && `${limitBytes} bytes`]
    .filter(Boolean)
    .join(' and ');
}

/** Whether it ever sets an ECN mark. */
export function marksPackets(queue: QueueSpec): boolean {
  return ('ecn' in queue && queue.ecn) || 'ceThreshold' in queue;
}
