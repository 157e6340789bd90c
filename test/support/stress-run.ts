import { RandomStream } from '../../core/random.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { mean, simulate } from './simulate.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const FLOOD_SECONDS = 5;
/** Room for a base layer or a least rate, which a protocol sends however slow the link is. */
const BASE_RATE = 450e3;

/** What a trial can ask of its run. Times are whole seconds. */
function measures({ network, records, summary }, packetSize) {
  const bins = new TimeSeries(network, records.time);
  const receiver = (host) => {
    const [record] = records.nodes.find(({ node }) => network.nodes[node].name === host).receivers;
    return bins.receiver(record);
  };
  return {
    figures: summary.sessions[0].figures,
    of: (host) => summary.receivers.find((one) => one.host === host),
    throughput: (host, from, to) => mean(receiver(host).throughput.slice(from, to)),
    /** What was on its way to the host, whether it arrived or not. */
    demand(host, from, to) {
      const { packets, lost } = receiver(host);
      return 8 * packetSize * (mean(packets.slice(from, to)) + mean(lost.slice(from, to)));
    },
    loss(host, from, to) {
      const [packets, lost] = [receiver(host).packets, receiver(host).lost].map((each) => sum(each.slice(from, to)));
      return lost / (packets + lost);
    },
    /** In each second, what was offered to `neck`, by that link's own counts. */
    offered() {
      const index = summary.links.findIndex(({ to }) => to === 'edge');
      const { throughput, queueDrops, downDrops, channelLosses } = bins.link(
        records.links.find(({ link }) => link === index),
      );
      return throughput.map(
        (rate, bin) => rate + 8 * packetSize * (queueDrops[bin] + downDrops[bin] + channelLosses[bin]),
      );
    },
  };
}

/** The paths to numbers that are not finite, and to shares outside 0 to 1. */
function oddFigures(value, path = 'summary') {
  if (typeof value === 'number') {
    const isShare = /(lossRate|Loss|Loss\.\d+|Index|accuracy|Probability)$/.test(path);
    return Number.isFinite(value) && value >= 0 && (!isShare || value <= 1 + 1e-9) ? [] : [`${path} is ${value}`];
  }
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => oddFigures(inner, `${path}.${key}`));
}

/** Checks that hold in every trial. */
function generalChecks({ summary, records }, run, capacity) {
  const offered = run.offered();
  const peak = Math.max(
    ...offered.slice(FLOOD_SECONDS - 1).map((_, at) => mean(offered.slice(at, at + FLOOD_SECONDS))),
  );
  const forward = summary.links.filter((_, index) => index % 2 === 0);
  const dropped = sum(forward.map((link) => link.queueDrops + link.downDrops + link.channelLosses));
  // The links' counts include the senders' control packets.
  const control = sum(records.nodes.flatMap(({ senders }) => senders.map(({ controlPackets }) => controlPackets)));
  const lost = summary.receivers.map((receiver) => receiver.lost);
  const misjudged = summary.receivers.filter(
    // A player on too slow a path loses little, and stalls.
    ({ bestLevel, packets, lossRate, figures }) =>
      bestLevel === 0 && packets > 0 && lossRate < 0.2 && !(figures?.stalls > 0),
  );
  return {
    'does not flood': { value: peak, max: 3 * capacity + BASE_RATE },
    'has only figures that exist': { value: oddFigures(summary).length, max: 0, detail: oddFigures(summary) },
    'loses no more than the links drop': { value: Math.max(...lost), max: dropped },
    // A layer that a receiver has left flows on until the leave has crossed the link.
    'owns up to what the links drop': { value: sum(lost), min: 0.8 * (dropped - control) - 50 },
    'has a best level wherever it is served': { value: misjudged.length, max: 0 },
  };
}

/**
 * Runs a trial on a network drawn from the seed, and gives its checks. The sender is `source`, and the link
 * `neck` joins the routers `core` and `edge`.
 */
export function runTrial(trial, contestant, seed) {
  const random = new RandomStream(seed, contestant.name, trial.name);
  const draw = (low, high) => Math.round(random.between(low, high));
  const { duration, capacity, limit = draw(15, 40), delay = draw(5, 30), ...plan } = trial.plan(draw, contestant);
  const { hosts = { viewer: {} }, events = [], checks = () => ({}) } = plan;
  const { protocol, settings } = contestant;
  const params = { ...contestant.params, ...plan.params };
  const steeredByMarks = protocol === 'wmfc' || settings.ecn === true;
  const queue = steeredByMarks && !plan.neverMarks ? { type: 'red', ecn: true, limit } : { limit };
  const fast = { bandwidth: '1Gbps', delay: '50us', queue };
  const session = { protocol, params, sender: 'source', receivers: Object.keys(hosts) };
  const results = simulate({
    seed,
    duration: `${duration}s`,
    record: { interval: '1s' },
    routers: ['core', 'edge'],
    hosts: ['source', ...Object.keys(hosts)],
    links: [
      { from: 'source', to: 'core', ...fast, queue: { limit: 10_000 } },
      { name: 'neck', from: 'core', to: 'edge', bandwidth: `${capacity}bps`, delay: `${delay}ms`, queue },
      ...Object.entries(hosts).map(([to, link]) => ({ name: to, from: 'edge', to, ...fast, ...link })),
    ],
    sessions: (plan.sessions ?? [{}]).map((own, index) => ({ name: `session-${index}`, ...session, ...own })),
    events: events.map(([at, set, link = 'neck']) => ({ at: `${at}s`, link, set })),
  });
  const run = measures(results, params.packetSize ?? settings.packetSize);
  return { ...generalChecks(results, run, capacity), ...checks(run) };
}
