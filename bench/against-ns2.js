// Times Layercast and ns-2 in turn on the same scenarios. Usage: npm run bench [-- SCENARIO...]
import { join } from 'node:path';
import { importSource } from '../scripts/import-source.js';
import { runNs2 } from './run-ns2.js';
import { printHeading, printRow, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 5;
const SCENARIOS = ['fanout', 'tcp', 'rlm', 'fanout-1000'];

const { loadScenario } = await importSource('scenario/load-scenario.ts');
printHeading('Scenario', 'Packet hops', 'Layercast', 'ns-2', 'Times as fast');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : SCENARIOS) {
  const file = SCENARIOS.includes(name) ? join(import.meta.dirname, 'scenarios', `${name}.yaml`) : name;
  const { network } = loadScenario(file);
  const sides = takeTurns(
    ROUNDS,
    () => timeRun([file]),
    () => runNs2(network, { measure: false }),
  );
  const [ours, theirs] = sides.map(({ wallSeconds }) => wallSeconds);
  const hops = `${(sides[0].runs[0].summary.run.packetHops / 1e6).toFixed(1)} million`;
  printRow(name, hops, `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, (theirs / ours).toFixed(1));
}
