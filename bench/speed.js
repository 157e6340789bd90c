// Times whole runs, in turn with ns-2 where that can run the scenario.
// Usage: npm run bench [-- [--beside CHECKOUT] [BENCHMARK | FILE]...]. CHECKOUT is another copy of Layercast, built.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { runNs2 } from './run-ns2.js';
import { printHeading, printRow, takeTurns, timeRun } from './time-command.js';

const ONE_THREAD = ['--workers', '1'];
const scenario = (name, flags = ONE_THREAD) => [join(import.meta.dirname, 'scenarios', `${name}.yaml`), ...flags];

const BENCHMARKS = {
  dash: { args: scenario('dash'), turns: 3 },
  'dash-all-cores': { args: scenario('dash', []), turns: 3 },
  'dash-20': { args: scenario('dash', [...ONE_THREAD, '--set', 'hosts.viewer.count=20']) },
  cubic: { args: scenario('cubic') },
  bbr: { args: scenario('bbr') },
  ...Object.fromEntries(
    ['tcp', 'fanout', 'rlm', 'fanout-1000'].map((name) => [name, { args: scenario(name), hasNs2: true }]),
  ),
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({ options: { beside: { type: 'string' } }, allowPositionals: true });
const otherBin = values.beside && resolve(values.beside, 'bin/layercast.js');
if (otherBin && !existsSync(otherBin)) refuse(`--beside takes a checkout of Layercast, but there is no ${otherBin}`);
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name) && !existsSync(name));
if (unknown) refuse(`"${unknown}" is neither a file nor one of ${Object.keys(BENCHMARKS).join(', ')}`);

const { loadScenario } = await importSource('scenario/load-scenario.ts');
const seconds = ({ wallSeconds }) => `${wallSeconds.toFixed(2)} s`;

const rivals = [...(otherBin ? [values.beside] : []), 'ns-2'];
printHeading(
  'Benchmark',
  'Packet hops',
  'Time',
  'Each hop',
  'Memory',
  ...rivals.flatMap((rival) => [rival, 'Times as fast']),
);
for (const name of names) {
  const { args, turns = 5, hasNs2 } = BENCHMARKS[name] ?? { args: [name], hasNs2: !otherBin };
  const contenders = [() => timeRun(args, { memory: true })];
  if (otherBin) contenders.push(() => timeRun(args, { memory: true, bin: otherBin }));
  if (hasNs2) {
    const { network } = loadScenario(args[0]);
    contenders.push(() => runNs2(network, { measure: false }));
  }
  const [ours, ...theirs] = takeTurns(turns, ...contenders);
  const { packetHops } = ours.runs[0].summary.run;
  printRow(
    name,
    `${(packetHops / 1e6).toFixed(1)} million`,
    seconds(ours),
    `${Math.round((1e9 * ours.wallSeconds) / packetHops)} ns`,
    `${Math.round(ours.megabytes)} MB`,
    ...theirs.flatMap((side) => [seconds(side), (side.wallSeconds / ours.wallSeconds).toFixed(2)]),
    ...(hasNs2 ? [] : ['', '']),
  );
}
