// Times runs over NATS against real time and against one process. Usage: node bench/nats.js [RECEIVERS...]
import { join } from 'node:path';
import { printHeading, printRow, setFlags, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 3;
const TIMES_REAL_TIME = 3;
const TIMES_ONE_PROCESS = 4;

const SMALL = [join(import.meta.dirname, 'scenarios/rlm.yaml'), '--set', 'hosts.1.count=20'];
const SCALE_TEST = join(import.meta.dirname, '../deploy/scale-test.yaml');
const OVER_NATS = ['--nats', '--shards', process.env.SHARDS ?? 'receiver=1'];

/** The scale test's network with 100 receivers behind each bottleneck, and fewer bottlenecks. */
function scaleTest(receivers) {
  const changes = [0.3, 0.3, 0.4].flatMap((share, index) => [
    `routers.${index + 1}.count=${Math.round((share * receivers) / 100)}`,
    `hosts.${index + 1}.count=${Math.round(share * receivers)}`,
  ]);
  return [SCALE_TEST, ...setFlags(changes)];
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [20, 2000];
if (sizes.some((receivers) => receivers !== 20 && !(receivers > 0 && receivers % 1000 === 0))) {
  console.error('The number of receivers is 20, or a multiple of 1000.');
  process.exit(2);
}

printHeading('RLM receivers', 'Duration', 'One process', 'Over NATS', 'Times real time', 'Times one process', 'Target');
for (const receivers of sizes) {
  const args = receivers === 20 ? SMALL : scaleTest(receivers);
  const sides = takeTurns(
    ROUNDS,
    () => timeRun(args),
    () => timeRun([...args, ...OVER_NATS]),
  );
  const summaries = sides.flatMap(({ runs }) => runs.map(({ summary }) => summary));
  if (new Set(summaries.map(({ digest }) => digest)).size > 1) throw new Error('the digests differ');
  const [alone, overNats] = sides.map(({ wallSeconds }) => wallSeconds);
  const [{ duration, receivers: rows }] = summaries;
  const [target, met] =
    receivers === 20
      ? [`at least ${TIMES_REAL_TIME} times real time`, duration / overNats >= TIMES_REAL_TIME]
      : [`at most ${TIMES_ONE_PROCESS} times one process`, overNats / alone <= TIMES_ONE_PROCESS];
  printRow(
    rows.length.toLocaleString('en'),
    `${duration} s`,
    `${alone.toFixed(1)} s`,
    `${overNats.toFixed(1)} s`,
    (duration / overNats).toFixed(1),
    (overNats / alone).toFixed(1),
    met ? target : `${target}, missed`,
  );
}
