import { withCommas } from '../core/units.ts';
import type { Results } from '../results/results.ts';
import type { ReceiverSummary } from '../results/summary.ts';
import { formatTable } from './table.ts';

/** With more receivers than this, each group gets a row; with more groups, the rest are left to the report. */
const MOST_ROWS = 24;

function rate(bitsPerSecond: number): string {
  const [scale, unit] =
    bitsPerSecond >= 999.5e6 ? [1e9, 'Gb/s'] : bitsPerSecond >= 999.5e3 ? [1e6, 'Mb/s'] : [1e3, 'kb/s'];
  return `${(bitsPerSecond / scale).toPrecision(3)} ${unit}`;
}

const percent = (fraction: number): string => `${(100 * fraction).toFixed(2)}%`;

function row(name: string, members: readonly ReceiverSummary[]): string[] {
  const values = (key: keyof ReceiverSummary): number[] =>
    members.map((member) => member[key]).filter((value) => typeof value === 'number');
  const mean = (key: keyof ReceiverSummary, format: (value: number) => string): string => {
    const numbers = values(key);
    return numbers.length === 0 ? '' : format(numbers.reduce((sum, value) => sum + value, 0) / numbers.length);
  };
  const range = (key: keyof ReceiverSummary): string => {
    const levels = [...new Set(values(key))].sort((a, b) => a - b);
    return levels.length > 1 ? `${levels[0]}–${levels.at(-1)}` : String(levels[0] ?? '');
  };
  return [
    members[0].session,
    members.length > 1 ? `${name} ×${withCommas(members.length)}` : members[0].host,
    range('level'),
    range('bestLevel'),
    mean('convergenceTime', (seconds) => `${seconds.toFixed(0)} s`),
    mean('throughput', rate),
    mean('pathCapacity', rate),
    mean('lossRate', percent),
    mean('residualLoss', percent),
    mean('meanDelay', (seconds) => `${(1000 * seconds).toFixed(1)} ms`),
    mean('psnr', (decibels) => `${decibels.toFixed(1)} dB`),
  ];
}

/** The short table that ends a run. */
export function describeResults({ network, summary }: Results): string {
  const groupOf = new Map(network.nodes.map(({ name, group }) => [name, group]));
  const groups = new Map<string, { name: string; members: ReceiverSummary[] }>();
  for (const receiver of summary.receivers) {
    const name = summary.receivers.length > MOST_ROWS ? (groupOf.get(receiver.host) as string) : receiver.host;
    const key = `${receiver.session}\n${name}`;
    if (!groups.has(key)) groups.set(key, { name, members: [] });
    groups.get(key)?.members.push(receiver);
  }
  const heading = [
    'session',
    'receiver',
    'level',
    'best',
    'settled in',
    'throughput',
    'path',
    'loss',
    'after FEC',
    'delay',
    'PSNR',
  ];
  const rows = [...groups.values()].slice(0, MOST_ROWS).map(({ name, members }) => row(name, members));
  const { name, seed, duration, run, digest } = summary;
  const lag = run.lagSeconds >= 0.05 ? `, at worst ${run.lagSeconds.toFixed(2)} s behind the clock` : '';
  return [
    `${name}, seed ${seed}: ${duration} s in ${run.wallSeconds.toFixed(2)} s, ${withCommas(run.packetHops)} packet hops${lag}\n\n`,
    formatTable([heading, ...rows], 2),
    groups.size > MOST_ROWS ? `… and ${withCommas(groups.size - MOST_ROWS)} more in the report\n` : '',
    `\nDigest  ${digest}${summary.repeatable ? '' : ' (not repeatable: an outside program took part)'}\n`,
  ].join('');
}
