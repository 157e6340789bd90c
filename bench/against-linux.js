// Prints the table of CUBIC and BBR in docs/validation.md.
// Usage: node bench/against-linux.js [--record] [CASE...]. With --record it first measures this machine's kernel on
// the cases, and adds that run to the record. That needs iperf3, and eleven minutes of an idle machine.
import { existsSync, writeFileSync } from 'node:fs';
import { release } from 'node:os';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { runLinuxTcp } from './run-linux-tcp.js';
import {
  flowsOf,
  likeLinux,
  LINUX_CASES,
  LINUX_RECORD_FILE,
  LINUX_SPAN,
  pathFigures,
  readLinuxRecord,
} from './tcp-paths.js';
import { printHeading, printRow } from './time-command.js';

/** With more, two cores fall behind. */
const CASES_AT_ONCE = 5;
const SEEDS = [1, 2, 3, 4, 5];

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : Object.keys(LINUX_CASES);
const unknown = names.find((name) => !(name in LINUX_CASES));
if (unknown !== undefined) {
  console.error(`"${unknown}" is not among the cases: ${Object.keys(LINUX_CASES).join(', ')}`);
  process.exit(2);
}

let record = existsSync(LINUX_RECORD_FILE) ? readLinuxRecord() : {};
for (let first = 0; values.record && first < names.length; first += CASES_AT_ONCE) {
  const batch = names.slice(first, first + CASES_AT_ONCE);
  const measured = runLinuxTcp(Object.fromEntries(batch.map((name) => [name, LINUX_CASES[name]])), LINUX_SPAN);
  // Runs of different kernels are never mixed.
  if (record.kernel !== release()) record = { kernel: release(), runs: {} };
  for (const name of batch) (record.runs[name] ??= []).push(measured[name]);
  writeFileSync(LINUX_RECORD_FILE, `${JSON.stringify(record)}\n`);
}

function cell(own, linux, scale) {
  const percent = (100 * (own - linux)) / linux;
  const both = [own, linux].map((value) => (value * scale).toPrecision(3)).join(' / ');
  return `${both} (${percent < 0 ? '-' : '+'}${Math.abs(percent).toFixed(1)}%)`;
}

const { simulate } = await importSource('test/support/simulate.ts');
printHeading('Case', 'Path', 'Throughput, Mb/s', 'Round trip, ms', "CUBIC's share, %");
for (const name of names.filter((one) => one in record.runs)) {
  const { flows, rate, roundTrip, queue, loss, reorder } = LINUX_CASES[name];
  const scenario = likeLinux(name);
  const own = pathFigures(SEEDS.map((seed) => flowsOf(simulate(scenario, { seed }).summary)));
  const linux = pathFigures(record.runs[name]);
  const extras = [...(loss ? [`${100 * loss}% loss`] : []), ...(flows.length > 1 ? [`${flows.length} flows`] : [])];
  if (reorder) extras.push(`${100 * reorder.rate}% late by ${reorder.by} ms`);
  printRow(
    name,
    [`${rate} Mb/s`, `${roundTrip} ms`, `${queue} packets`, ...extras].join(', '),
    cell(own.throughput, linux.throughput, 1e-6),
    cell(own.roundTrip, linux.roundTrip, 1000),
    new Set(flows).size > 1 ? [own, linux].map(({ share }) => Math.round(100 * share)).join(' / ') : '',
  );
}
