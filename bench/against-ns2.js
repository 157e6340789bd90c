// Times Layercast and ns-2 in turn on the same scenarios. Usage: npm run bench [-- SCENARIO...]
import { join } from 'node:path';
import { importSource } from '../scripts/import-source.js';
import { runNs2 } from './run-ns2.js';
import { printHeading, printRow, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 5;
/** How many times as fast as ns-2 each should be. */
const TARGETS = { fanout: 1.5, tcp: 1, rlm: 4, 'fanout-1000': 10 };

const { loadScenario } = await importSource('scenario/load-scenario.ts');
printHeading('Scenario', 'Packet hops', 'Layercast', 'ns-2', 'Ratio', 'Target');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS)) {
  const file = name in TARGETS ? join(import.meta.dirname, 'scenarios', `${name}.yaml`) : name;
  const { network } = loadScenario(file);
  const sides = takeTurns(
    ROUNDS,
    () => timeRun([file]),
    () => runNs2(network, { measure: false }),
  );
  const [ours, theirs] = sides.map(({ wallSeconds }) => wallSeconds);
  const hops = `${(sides[0].runs[0].summary.run.packetHops / 1e6).toFixed(1)} million`;
  const verdict = name in TARGETS ? `${TARGETS[name]}${theirs / ours >= TARGETS[name] ? '' : ', missed'}` : '';
  printRow(name, hops, `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, (theirs / ours).toFixed(1), verdict);
}
