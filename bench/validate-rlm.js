// Prints the table of RLM against ns-2's in docs/validation.md, and fails if a figure does not agree.
// Usage: node bench/validate-rlm.js [--record] [NETWORK...]. With --record it runs ns-2 too, and saves its figures.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { compare, measure, NETWORKS, readRecord, RECORD_FILE } from './rlm-comparison.js';
import { rlmRuns } from './rlm-runs.js';
import { printHeading, printRow } from './time-command.js';

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : [...NETWORKS.keys()];
const unknown = names.find((name) => !NETWORKS.has(name));
if (unknown !== undefined) {
  console.error(`no network is called "${unknown}"; the choices are ${[...NETWORKS.keys()].join(', ')}`);
  process.exit(2);
}

const { inLayercast, inNs2 } = rlmRuns(
  await importSource('scenario/load-scenario.ts', 'test/support/simulate.ts', 'services/receiver/worst-loss.ts'),
);
const shown = ({ mean, deviation }) => `${Number(mean.toPrecision(3))} ± ${Number(deviation.toPrecision(2))}`;

/** A line for each figure, which `JSON.stringify` would spread over 30. */
const recordText = (record) => `${JSON.stringify(record, null, 2).replace(/\[[^\]]*\]/g, oneLine)}\n`;
const oneLine = (list) => JSON.parse(list).join(', ').replace(/.*/, '[$&]');

const record = readRecord();
printHeading('Network', 'Figure', 'Layercast', 'ns-2');
for (const name of names) {
  if (values.record) {
    record[name] = measure(name, inNs2);
    writeFileSync(RECORD_FILE, recordText(record));
  }
  for (const { figure, own, reference, agrees } of compare(measure(name, inLayercast), record[name])) {
    printRow(name, figure, `${shown(own)}${agrees ? '' : ' **missed**'}`, shown(reference));
    if (!agrees) process.exitCode = 1;
  }
}
