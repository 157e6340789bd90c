// Times one run in each way of hosting it. Usage: node bench/hosting.js [EARLIER_CHECKOUT]
import { join, resolve } from 'node:path';
import { crowd, printHeading, printRow, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 3;
const [earlier] = process.argv.slice(2);

const RUN = crowd({ protocol: 'rlm', receivers: 6000, seconds: 150, access: '200us' });
const WAYS = {
  '`--workers 1`': () => timeRun([...RUN, '--workers', '1']),
  '`--workers 2`': () => timeRun([...RUN, '--workers', '2']),
  '`--nats --workers 2`': () => timeRun([...RUN, '--nats', '--workers', '2']),
  'No flag': () => timeRun(RUN),
  ...(earlier && { [earlier]: () => timeRun(RUN, { bin: join(resolve(earlier), 'bin/layercast.js') }) }),
};

const sides = takeTurns(ROUNDS, ...Object.values(WAYS));
const digests = new Set(sides.flatMap(({ runs }) => runs.map(({ summary }) => summary.digest)));
if (digests.size > 1) throw new Error('the digests differ');

printHeading('Hosted by', 'Time', 'Times as fast as one thread', 'Each turn');
for (const [index, way] of Object.keys(WAYS).entries()) {
  const { wallSeconds, runs } = sides[index];
  const turns = runs.map((run) => run.wallSeconds.toFixed(1)).join(', ');
  printRow(way, `${wallSeconds.toFixed(1)} s`, (sides[0].wallSeconds / wallSeconds).toFixed(2), turns);
}
