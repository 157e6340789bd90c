import { hasOutsiders } from '../core/gateway.ts';
import type { Distribution } from '../core/histogram.ts';
import type { Network, SessionSpec } from '../core/network.ts';
import type { LinkRecord, Records } from '../core/records.ts';
import { SUMMARY_FIGURES } from '../core/summary-figures.ts';
import { toSeconds } from '../core/time.ts';
import { capacityBetween } from '../core/trace.ts';
import manifest from '../package.json' with { type: 'json' };
import { combineFigures } from './combine.ts';
import { describeProtocol } from './descriptors.ts';
import { digestOf } from './digest.ts';
import { withExpectations } from './expectations.ts';
import { recordsByFlow } from './flow-records.ts';
import { lapsesOf } from './lapses.ts';
import { PathCapacity } from './path-capacity.ts';
import type { Results } from './results.ts';
import { SpareBandwidth } from './spare-bandwidth.ts';
import { stationUtilization, summarizeCell } from './summarize-cell.ts';
import { type Rules, type SummarizedFlow, summarizeFlow } from './summarize-flow.ts';
import {
  type LinkSummary,
  type ProtocolDescriptors,
  RESULTS_VERSION,
  type RunOutcome,
  type SessionSummary,
  type Summary,
} from './summary.ts';
import { usedPart } from './used-part.ts';

const LIFTED_FIGURES = ['fairnessIndex', 'residualLoss', 'psnr'];

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function sumOfThoseThatExist(values: readonly (number | null)[]): number | null {
  const existing = values.filter((value) => value !== null);
  return existing.length > 0 ? sum(existing) : null;
}

export function resultsOf(whole: Network, outcome: RunOutcome): Results {
  const { network, records } = whole.openEnded
    ? usedPart(whole, outcome.records, outcome.complete)
    : { network: whole, records: outcome.records };
  return { network, records, summary: summarize(network, { ...outcome, records }) };
}

export function summarize(
  network: Network,
  { records, complete, workers, attempts = 1, wallSeconds, lagSeconds }: RunOutcome,
): Summary {
  const capacity = new PathCapacity(network, records.time);
  let spare: SpareBandwidth | undefined;
  const paths = { capacity, spare: () => (spare ??= new SpareBandwidth(network, capacity)) };
  const protocols = [...new Set(network.sessions.map(({ protocol }) => protocol))];
  const descriptors = Object.fromEntries(protocols.map((protocol) => [protocol.name, describeProtocol(protocol)]));
  const rules = network.sessions.map(({ protocol }) => rulesOf(descriptors[protocol.name]));
  const bySession = network.sessions.map((): SummarizedFlow[] => []);
  for (const flow of recordsByFlow(network, records)) {
    const { session } = flow.flow;
    bySession[session].push(summarizeFlow(network, flow, records.time, paths, rules[session]));
  }
  return withExpectations(network, {
    version: RESULTS_VERSION,
    name: network.name,
    seed: network.seed,
    complete,
    repeatable: !hasOutsiders(network) && lapsesOf(network, records).every(({ repeatable }) => repeatable),
    duration: toSeconds(records.time),
    warmup: toSeconds(network.warmup),
    digest: digestOf(records),
    run: {
      wallSeconds,
      packetHops: sum(records.nodes.map(({ arrivals }) => arrivals)),
      workers,
      attempts,
      lagSeconds,
      versions: { layercast: manifest.version, node: globalThis.process?.versions.node ?? 'none' },
    },
    sessions: network.sessions.map((session, id) => summarizeSession(network, session, bySession[id], rules[id])),
    receivers: bySession.flat().flatMap(({ receivers }) => receivers),
    links: records.links.map((link) => summarizeLink(network, link, records)),
    ...(network.cells.length > 0 && { cells: records.cells.map((cell) => summarizeCell(network, cell, records.time)) }),
    descriptors,
  });
}

/** A few of a receiver's standard figures, such as `residualLoss`, come from its protocol. */
function rulesOf({ receiver, session }: ProtocolDescriptors): Rules {
  const lifted = SUMMARY_FIGURES.receivers.filter(({ name }) => LIFTED_FIGURES.includes(name));
  return {
    receiver: new Map([...lifted, ...receiver].map((one) => [one.name, one])),
    session: new Map(session.map((one) => [one.name, one])),
  };
}

/** Jain, Chiu and Hawe's index: 1 when all are equal, 1/n when one has everything. */
export function jainIndex(values: readonly number[]): number | null {
  const total = sum(values);
  return total === 0
    ? null
    : Math.min(1, (total * total) / (values.length * sum(values.map((value) => value * value))));
}

function summarizeSession(
  network: Network,
  { id, name, protocol }: SessionSpec,
  parts: readonly SummarizedFlow[],
  rules: Rules,
): SessionSummary {
  const flows = parts.map(({ flow }) => flow);
  const throughputs = parts.flatMap(({ receivers }) => receivers.map(({ throughput }) => throughput));
  return {
    name,
    protocol: protocol.name,
    receivers: throughputs.length,
    sendingRate: sumOfThoseThatExist(flows.map(({ sendingRate }) => sendingRate)),
    controlPackets: sum(parts.map(({ controlPackets }) => controlPackets)),
    controlRate: sumOfThoseThatExist(parts.map(({ controlRate }) => controlRate)),
    // Flows on demand go both ways, and data does not compete with its acknowledgements.
    jainIndex: network.sessions[id].onDemand
      ? null
      : jainIndex(throughputs.filter((throughput) => throughput !== null)),
    ...(flows.length === 1
      ? { figures: flows[0].figures }
      : {
          figures: combineFigures(
            parts.map((part) => part.parts),
            rules.session,
          ),
          flows,
        }),
  };
}

/** Most links of a large run share one of these. */
const NO_PACKETS = Object.freeze({ mean: null, p50: null, p95: null, p99: null, max: null });
const NO_WAIT = Object.freeze({ mean: 0, p50: 0, p95: 0, p99: 0, max: 0 });

function inSeconds(waits: Distribution | null): LinkSummary['queueDelay'] {
  if (waits === null) return NO_PACKETS;
  if (waits.max === 0) return NO_WAIT;
  const [mean, p50, p95, p99, max] = [waits.mean, waits.p50, waits.p95, waits.p99, waits.max].map(toSeconds);
  return { mean, p50, p95, p99, max };
}

function summarizeLink(network: Network, record: LinkRecord, { time, cells }: Records): LinkSummary {
  const { from, to, name, phases, cell } = network.links[record.link];
  const { offered, delivered, queueDrops, downDrops, channelLosses, inFlight, lossBursts, retries, marked } = record;
  const capacity = capacityBetween(phases, network.warmup, time);
  // A packet counts when its last bit goes, so one that began in the warm-up can tip this over 1.
  const load = capacity > 0 ? Math.min(1, (8 * record.bytesSent) / capacity) : null;
  return {
    from: network.nodes[from].name,
    to: network.nodes[to].name,
    ...(name !== undefined && { name }),
    ...(cell !== undefined && { cell: network.cells[cell].name }),
    offered,
    delivered,
    queueDrops,
    downDrops,
    channelLosses,
    inFlight,
    lossBursts,
    retries,
    marked,
    reordered: record.reordered,
    duplicated: record.duplicated,
    meanQueue: time > network.warmup ? record.waitingTime / (time - network.warmup) : null,
    queueDelay: inSeconds(record.queueDelay),
    utilization: cell === undefined ? load : stationUtilization(network, cells[cell], record.link, time),
  };
}
