// The parts of which the trials' networks are made: a source, a core router, and bottlenecks below it.
import type { Random } from '../../core/random.ts';

/** Bits a second. */
export const PATH_RATES = { low: 300e3, high: 5e6 };
const BUFFER_PACKETS = { low: 20, high: 60 };
const DELAY_MILLISECONDS = { low: 5, high: 50 };

export interface Path {
  readonly rate: number;
  readonly buffer: number;
  readonly delay: string;
}

export const kbps = (rate: number): string => `${Math.round(rate / 1000)}kbps`;

const whole = (random: Random, { low, high }: typeof PATH_RATES): number => Math.floor(random.between(low, high + 1));

/** Its rate is from the `part`th of `parts` equal spans of the range, on a logarithmic scale. */
export function drawPath(random: Random, part = 0, parts = 1, { low, high } = PATH_RATES): Path {
  const rate = low * Math.exp((Math.log(high / low) * (part + random.next())) / parts);
  const [buffer, delay] = [whole(random, BUFFER_PACKETS), whole(random, DELAY_MILLISECONDS)];
  return { rate: Math.round(rate / 1000) * 1000, buffer, delay: `${delay}ms` };
}

export const fastLink = (from: string, to: string, more: object = {}): object => ({
  from,
  to,
  bandwidth: '1Gbps',
  delay: '2ms',
  queue: 5000,
  ...more,
});

/** It is named `bottleneck-` and its far end. */
export const bottleneck = (to: string, { rate, buffer, delay }: Path, more: object = {}): object => ({
  name: `bottleneck-${to}`,
  from: 'core',
  to,
  bandwidth: kbps(rate),
  delay,
  queue: buffer,
  ...more,
});

export const video = (receivers: readonly string[], more: object = {}): object => ({
  name: 'video',
  sender: 'source',
  receivers,
  ...more,
});

/** One viewer behind one bottleneck, and a neighbour with a server of its own. */
export function dumbbell(path: Path, more: object = {}): { routers: string[]; hosts: string[]; links: object[] } {
  return {
    routers: ['core', 'edge'],
    hosts: ['source', 'server', 'viewer', 'neighbour'],
    links: [
      bottleneck('edge', path, more),
      fastLink('source', 'core'),
      fastLink('server', 'core'),
      fastLink('edge', 'viewer'),
      fastLink('edge', 'neighbour'),
    ],
  };
}

/** Equally many viewers behind each of some bottlenecks. */
export function fan(paths: readonly Path[], each: number): object {
  return {
    routers: ['core', { name: 'edge', count: paths.length }],
    hosts: ['source', { name: 'viewer', count: paths.length * each }],
    links: [
      ...paths.map((path, index) => bottleneck(`edge-${index + 1}`, path)),
      fastLink('source', 'core'),
      fastLink('edge', 'viewer'),
    ],
  };
}

export const drawPaths = (random: Random, count: number): Path[] =>
  Array.from({ length: count }, (_, part) => drawPath(random, part, count));
