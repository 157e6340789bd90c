// What is compared with ns-2 on the networks in test/ns2-scenarios/, and how closely it must agree.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const FOLDER = resolve(import.meta.dirname, '../test/ns2-scenarios');
export const RECORD_FILE = join(FOLDER, 'ns2-figures.json');

export const SEEDS = [1, 2, 3, 4, 5];

export const SCENARIOS = new Map(
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .sort()
    .map((file) => [basename(file, '.yaml'), join(FOLDER, file)]),
);

/** For each scenario, `meanFigures` of its runs in ns-2. */
export const readRecord = () => JSON.parse(readFileSync(RECORD_FILE, 'utf8'));

const sum = (values) => values.reduce((total, value) => total + value, 0);
const bottleneckOf = ({ links }) => links.find(({ from, to }) => from === 'left' && to === 'right');

/** Means over runs of either program. ns-2 gives no figures for a queue that has a loss model behind it. */
export function meanFigures(runs) {
  const mean = (measure) => Number((sum(runs.map(measure)) / runs.length).toPrecision(5));
  const sessions = new Set(runs[0].receivers.map(({ session }) => session));
  const throughputOf = (name) =>
    mean(({ receivers }) => sum(receivers.filter(({ session }) => session === name).map((one) => one.throughput)));
  const throughput = Object.fromEntries([...sessions].map((name) => [name, throughputOf(name)]));
  if (bottleneckOf(runs[0]) === undefined) return { throughput };
  return {
    throughput,
    dropRate: mean((run) => bottleneckOf(run).queueDrops / bottleneckOf(run).offered),
    meanQueue: mean((run) => bottleneckOf(run).meanQueue),
  };
}

/** A percentage of a handful of packets means nothing, so drop rates this close agree. */
const NEGLIGIBLE_DROP_RATE = 1e-5;

/** One entry for each figure that ns-2 gave. */
export function compare(ours, theirs) {
  const { throughput, dropRate, meanQueue } = theirs;
  const underRandomLoss = meanQueue === undefined;
  const entry = (figure, own, reference, margin) => ({
    figure,
    own,
    reference,
    agrees: Math.abs(own - reference) <= margin,
  });
  const throughputs = Object.entries(throughput).map(([session, rate]) =>
    entry('throughput', ours.throughput[session], rate, rate * (underRandomLoss ? 0.1 : 0.05)),
  );
  if (underRandomLoss) return throughputs;
  return [
    ...throughputs,
    entry('dropRate', ours.dropRate, dropRate, Math.max(0.2 * dropRate, NEGLIGIBLE_DROP_RATE)),
    entry('meanQueue', ours.meanQueue, meanQueue, 0.2 * meanQueue),
  ];
}
