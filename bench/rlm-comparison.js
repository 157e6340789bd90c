// What is compared with the RLM that its authors wrote for ns-2, on the paper's networks, and how closely it must agree.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const RECORD_FILE = resolve(import.meta.dirname, '../test/ns2-scenarios/rlm-figures.json');

/** For each network and figure, ns-2's value in each seed. */
export const readRecord = () => JSON.parse(readFileSync(RECORD_FILE, 'utf8'));

export const SEEDS = Array.from({ length: 30 }, (_, index) => index + 1);

/** Every receiver has started by 120 s, and has had as long again to settle. */
const SETTLED_SECONDS = 240;
const DURATION_SECONDS = 600;
/** What each level adds up to, in kb/s. */
const LEVEL_RATES = [0, 32, 96, 224, 480, 992, 2016];

const link = (from, to, bandwidth, delay = '10ms', limit = 20) => ({ from, to, bandwidth, delay, queue: { limit } });

const network = (routers, hosts, links, receivers = ['receiver']) => ({
  duration: `${DURATION_SECONDS}s`,
  routers,
  hosts,
  links,
  sessions: [{ name: 'video', protocol: 'rlm', sender: 'source', receivers, start: '30s', spread: '90s' }],
});

const oneReceiver = (delay) => network([], ['source', 'receiver'], [link('source', 'receiver', '1.5Mbps', delay)]);

const mixedBandwidths = network(
  ['first', 'second'],
  ['source', { name: 'near', count: 8 }, { name: 'far', count: 8 }],
  [
    link('source', 'first', '1.5Mbps'),
    link('first', 'near', '1.5Mbps'),
    link('first', 'second', '750kbps'),
    link('second', 'far', '1.5Mbps'),
  ],
  ['near', 'far'],
);

const fourSessions = network(
  ['left', 'right'],
  ['source', 'receiver'].map((name) => ({ name, count: 4 })),
  [link('source', 'left', '10Mbps'), link('left', 'right', '6Mbps', '10ms', 90), link('right', 'receiver', '10Mbps')],
);

const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** From joining until the last rise to the level that the path carries. */
function convergenceTime({ changes }, bestLevel) {
  const rise = changes.findLast(({ level }, index) => level === bestLevel && changes[index - 1].level < level);
  return (rise?.time ?? DURATION_SECONDS) - changes[0].time;
}

function settledRate({ changes }) {
  const ends = [...changes.slice(1).map(({ time }) => time), DURATION_SECONDS];
  const held = changes.map(({ time }, index) => Math.max(0, ends[index] - Math.max(time, SETTLED_SECONDS)));
  const kilobits = changes.reduce((total, { level }, index) => total + LEVEL_RATES[level] * held[index], 0);
  return kilobits / (DURATION_SECONDS - SETTLED_SECONDS);
}

const slowestRate = (receivers) => Math.min(...receivers.map(settledRate));
const worstLoss = (window) => (receivers) => 100 * Math.max(...receivers.map((one) => one.worstLoss[window]));

/** Each takes a run's receivers, as `{ host, changes, worstLoss }`. */
const LOSSES = Object.fromEntries([1, 10, 100].map((window) => [`worst loss in ${window} s, %`, worstLoss(window)]));
/** 1.5 Mb/s carries five layers. */
const oneSource = (farLevel = 5) => ({
  'time to converge, s': (receivers) =>
    mean(receivers.map((one) => convergenceTime(one, one.host.startsWith('far') ? farLevel : 5))),
  ...LOSSES,
});
const SHARING = {
  'slowest session, kb/s': slowestRate,
  'runs with a starved session, %': (receivers) => (slowestRate(receivers) < 2 * LEVEL_RATES[1] ? 100 : 0),
  ...LOSSES,
};

export const NETWORKS = new Map([
  ...['1ms', '10ms', '100ms', '500ms'].map((delay) => [`delay-${delay}`, [oneReceiver(delay), oneSource()]]),
  ['mixed-bandwidths', [mixedBandwidths, oneSource(4)]],
  ['four-sessions', [fourSessions, SHARING]],
]);

/** For each figure of a network, its value in each seed. `receiversOf` runs the scenario with a seed, in either program. */
export function measure(name, receiversOf, seeds = SEEDS) {
  const [scenario, figures] = NETWORKS.get(name);
  const runs = seeds.map((seed) => receiversOf(scenario, seed));
  const rounded = (value) => Number(value.toPrecision(4));
  return Object.fromEntries(Object.entries(figures).map(([figure, of]) => [figure, runs.map(of).map(rounded)]));
}

function spreadOf(values) {
  const centre = mean(values);
  const squares = values.reduce((total, value) => total + (value - centre) * (value - centre), 0);
  return { mean: centre, deviation: Math.sqrt(squares / (values.length - 1)) };
}

/** The means agree if they differ by no more than the standard deviation of ns-2's seeds. */
export function compare(ours, theirs) {
  return Object.keys(theirs).map((figure) => {
    const [own, reference] = [spreadOf(ours[figure]), spreadOf(theirs[figure])];
    return { figure, own, reference, agrees: Math.abs(own.mean - reference.mean) <= reference.deviation };
  });
}
