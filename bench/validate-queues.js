// Prints the table of managed queues in docs/validation.md, and marks the figures that are out of their tolerance.
// Usage: node bench/validate-queues.js [--record]. With --record it builds and runs ns-3 too, and saves its figures.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { printHeading, printRow } from './time-command.js';

const RECORD_FILE = join(import.meta.dirname, '../test/fixtures/ns3-queues.json');
const NS3_QUEUES = { codel: 'CoDel', 'fq-codel': 'FqCoDel', pie: 'Pie' };
const MODULES = ['core', 'network', 'internet', 'point-to-point', 'applications', 'traffic-control'];

const { DURATION, WARMUP, NETWORKS, missesOf, overSeeds, ownFigures } =
  await importSource('test/support/ns3-queues.ts');

function recordNs3() {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-ns3-'));
  try {
    const program = join(folder, 'queues');
    const source = join(import.meta.dirname, 'ns3/queues.cc');
    execFileSync('g++', ['-std=c++17', source, '-o', program, ...MODULES.map((name) => `-lns3-${name}`)]);
    const record = NETWORKS.map(({ name, queue, ...dumbbell }) => {
      const settings = { ...dumbbell, queue: NS3_QUEUES[queue], duration: DURATION, warmup: WARMUP };
      const flags = Object.entries(settings).map(([key, value]) => `--${key}=${value}`);
      return [name, overSeeds((seed) => JSON.parse(execFileSync(program, [...flags, `--seed=${seed}`])))];
    });
    const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value);
    writeFileSync(RECORD_FILE, `${JSON.stringify(Object.fromEntries(record), rounded, 2)}\n`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (parseArgs({ options: { record: { type: 'boolean' } } }).values.record) recordNs3();
const record = JSON.parse(readFileSync(RECORD_FILE, 'utf8'));
printHeading('Queue, flows, rate and round trip', 'Utilization, %', 'Mean wait, ms');
for (const network of NETWORKS) {
  const [ours, theirs] = [ownFigures(network), record[network.name]];
  const misses = missesOf(ours, theirs);
  const cell = (key, scale) => {
    const percent = 100 * (ours[key] / theirs[key] - 1);
    const values = [ours, theirs].map((figures) => (scale * figures[key]).toPrecision(3)).join(' / ');
    return `${values} (${percent < 0 ? '-' : '+'}${Math.abs(percent).toFixed(1)}%)${misses.includes(key) ? ' **missed**' : ''}`;
  };
  printRow(network.name, cell('utilization', 100), cell('meanWait', 1000));
}
