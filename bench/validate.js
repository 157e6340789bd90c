// Prints the table of docs/validation.md, and fails if a figure is out of its tolerance.
// Usage: node bench/validate.js [--record] [SCENARIO...]. With --record it runs ns-2 too, and saves its figures.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { compare, meanFigures, readRecord, RECORD_FILE, SCENARIOS, SEEDS } from './ns2-comparison.js';
import { runNs2 } from './run-ns2.js';
import { printHeading, printRow } from './time-command.js';

const SCALES = { throughput: 1e-6, dropRate: 100, meanQueue: 1 };

function cell({ figure, own, reference, agrees }) {
  const [ours, theirs] = [own, reference].map((value) => (value === 0 ? 0 : (value * SCALES[figure]).toPrecision(3)));
  const percent = (100 * (own - reference)) / reference;
  const difference = reference === 0 ? '' : ` (${percent < 0 ? '-' : '+'}${Math.abs(percent).toFixed(1)}%)`;
  return `${ours} / ${theirs}${difference}${agrees ? '' : ' **missed**'}`;
}

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : [...SCENARIOS.keys()];
const record = readRecord();
const unknown = names.find((name) => !SCENARIOS.has(name) || !(values.record || name in record));
if (unknown !== undefined) {
  console.error(`"${unknown}" needs a file in test/ns2-scenarios/, and one run with --record`);
  process.exit(2);
}

const { loadScenario, simulate } = await importSource('scenario/load-scenario.ts', 'test/support/simulate.ts');
printHeading('Scenario', 'Network', 'Throughput, Mb/s', 'Queue drops, %', 'Mean queue, packets');
for (const name of names) {
  const file = SCENARIOS.get(name);
  if (values.record) {
    record[name] = meanFigures(SEEDS.map((seed) => runNs2(loadScenario(file, { seed }).network)));
    writeFileSync(RECORD_FILE, `${JSON.stringify(record, null, 2)}\n`);
  }
  const entries = compare(meanFigures(SEEDS.map((seed) => simulate(file, { seed }).summary)), record[name]);
  const cellsOf = (wanted) => entries.filter(({ figure }) => figure === wanted).map(cell);
  const { description } = loadScenario(file).bundle.resolved;
  printRow(name, description, ...Object.keys(SCALES).map((figure) => cellsOf(figure).join('<br>')));
  if (entries.some(({ agrees }) => !agrees)) process.exitCode = 1;
}
