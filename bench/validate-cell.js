// Prints the table of docs/validation.md for the Wi-Fi cell, against ns-3's recorded figures.
import { importSource } from '../scripts/import-source.js';

const { describeCell, measureCell, NS3_CELLS } = await importSource('test/support/ns3-cells.ts');
const SECONDS = 10;

console.log('| Stations × Mb/s | Unicast throughput, Mb/s | Failed tries, % |\n| --- | --- | --- |');
for (const cell of NS3_CELLS) {
  const { throughput, failed } = measureCell(cell, SECONDS);
  const excess = 100 * (throughput / cell.throughput - 1);
  const rates = `${throughput.toFixed(2)} / ${cell.throughput.toFixed(2)} (${excess < 0 ? '' : '+'}${excess.toFixed(1)}%)`;
  console.log(
    `| ${describeCell(cell)} | ${rates} | ${(100 * failed).toFixed(1)} / ${(100 * cell.failed).toFixed(1)} |`,
  );
}
