import { pathsTo } from '../core/flow-routes.ts';
import type { Percentiles } from '../core/histogram.ts';
import type { Network, Visit } from '../core/network.ts';
import { timePresent, visitsOf, within } from '../core/presence.ts';
import type { Figures } from '../core/protocol.ts';
import type { LevelRecord } from '../core/records.ts';
import { overlap, SECOND, type Time, toSeconds } from '../core/time.ts';
import { combineFigures, meanWait, type Part, type Rule } from './combine.ts';
import { evaluateFlow, type PathFacts } from './evaluate-flow.ts';
import type { FlowRecords } from './flow-records.ts';
import type { FlowSummary, ReceiverSummary } from './summary.ts';

export interface SummarizedFlow {
  readonly flow: FlowSummary;
  /** The sender's figures, for its session to combine. */
  readonly parts: readonly Part[];
  readonly receivers: readonly ReceiverSummary[];
  readonly controlPackets: number;
  readonly controlRate: number | null;
}

/** How the figures of a protocol's own combine, by their names. */
export type Rules = Readonly<Record<'receiver' | 'session', ReadonlyMap<string, Rule>>>;

/** `time` is how far the run got. Each rate is over the part of the measured time in which its host was active. */
export function summarizeFlow(
  network: Network,
  records: FlowRecords,
  time: Time,
  paths: PathFacts,
  rules: Rules,
): SummarizedFlow {
  const { flow, sender, receivers } = records;
  const { warmup } = network;
  const end = Math.min(time, flow.stop);
  const rate = (bytes: number, span: Time): number | null => (span > 0 ? (8 * bytes * SECOND) / span : null);
  const activeTimes = receivers.map(({ node }) => timePresent(visitsOf(flow, node), warmup, end));
  const throughputs = receivers.map(({ record }, index) => rate(record.reception.bytes, activeTimes[index]));
  const own = evaluateFlow(network, records, end, throughputs, paths);

  const senderName = network.nodes[flow.sender].name;
  const summaries = receivers.map(({ node, stop, record }, index): ReceiverSummary => {
    const { packets, lost, lostTo, guesses, delay, longestGap, joinWaits, worstLoss } = record.reception;
    const throughput = throughputs[index];
    const ifAnyWereDue = (share: number): number | null => (packets + lost > 0 ? share : null);
    const visits = visitsOf(flow, node);
    const present = within(visits, warmup, end);
    const pathCapacity =
      present.length > 0
        ? paths.capacity.mean(flow, node, present)
        : paths.capacity.at(flow, node, Math.max(0, Math.min(end, stop) - 1));
    const room = own.levelRates && present.length > 0 ? paths.capacity.latestMean(flow, node, present) : pathCapacity;
    const bestLevel = own.levelRates && own.levelRates.findLastIndex((needed) => needed <= room) + 1;
    const overVisits: OverVisits = (waitOf) => meanWaitOf(visits, [warmup, end], waitOf);
    return {
      session: network.sessions[flow.session].name,
      host: network.nodes[node].name,
      sender: senderName,
      packets,
      lost,
      lossRate: ifAnyWereDue(lost / (packets + lost)),
      lostTo,
      throughput,
      pathCapacity,
      meanDelay: packets === 0 ? null : toSeconds(delay / packets),
      delay: delaysInSeconds(record.delays),
      longestGap: throughput === null ? null : toSeconds(longestGap),
      worstLoss: { 1: ifAnyWereDue(worstLoss[0]), 10: ifAnyWereDue(worstLoss[1]), 100: ifAnyWereDue(worstLoss[2]) },
      routeChanges: pathsTo(network, flow, node).filter(({ start }) =>
        present.some(([from, to]) => from < start && start < to),
      ).length,
      visits: present.length,
      activeTime: toSeconds(activeTimes[index]),
      joinTime: overVisits((_, visit) => joinWaits[visit] ?? undefined),
      ...(record.levels && levelFigures(record.levels, bestLevel, overVisits)),
      ...(guesses && { lossGuesses: guesses }),
      ...ownFigures(combineFigures([own.receivers[index]], rules.receiver)),
    };
  });

  const endpoints = [sender, ...receivers.map(({ record }) => record)];
  // A unicast sender's pauses count, so that a session's rate is the sum of its flows'.
  const sendingTime = end - Math.max(flow.start, warmup);
  return {
    flow: {
      sender: senderName,
      ...(!flow.multicast && { receiver: summaries[0].host }),
      sendingRate: rate(sender.bytes, sendingTime),
      figures: combineFigures([own.flow], rules.session),
    },
    parts: own.flow,
    receivers: summaries,
    controlPackets: endpoints.reduce((sum, { controlPackets }) => sum + controlPackets, 0),
    controlRate: rate(
      endpoints.reduce((sum, { controlBytes }) => sum + controlBytes, 0),
      sendingTime,
    ),
  };
}

/** How long a visit waited for something, or undefined if it never came. */
type WaitOf = (start: Time, visit: number) => Time | undefined;
type OverVisits = (waitOf: WaitOf) => number | null;

/** In seconds, over the visits that reach into the measured time. */
function meanWaitOf(visits: readonly Visit[], [from, to]: Visit, waitOf: WaitOf): number | null {
  const waits = visits.flatMap(([start, stop], visit) => {
    if (overlap(start, stop, from, to) === 0) return [];
    const wait = waitOf(start, visit);
    return { time: wait ?? Math.min(stop, to) - start, ended: wait !== undefined };
  });
  const mean = meanWait(waits);
  return mean === null ? null : toSeconds(mean);
}

function delaysInSeconds(delays: Percentiles | null): ReceiverSummary['delay'] {
  if (delays === null) return { p50: null, p95: null, p99: null, max: null };
  return {
    p50: toSeconds(delays.p50),
    p95: toSeconds(delays.p95),
    p99: toSeconds(delays.p99),
    max: toSeconds(delays.max),
  };
}

function levelFigures(
  levels: LevelRecord,
  bestLevel: number | undefined,
  overVisits: OverVisits,
): Pick<ReceiverSummary, 'levelChanges' | 'level' | 'finalLevel' | 'bestLevel' | 'convergenceTime'> {
  const last = levels.changeLevels.findLast((level) => level > 0) ?? 0;
  const level = longestHeld(levels.held) ?? last;
  const finalLevel = longestHeld(levels.heldInLastTenth) ?? (levels.changesOmitted === 0 ? last : level);
  const levelChanges = levels.changes;
  if (bestLevel === undefined) return { levelChanges, level, finalLevel };
  const waits = new Map<Time, Time>();
  for (let place = 0; bestLevel > 0 && place < levels.settlings.length; place += 3) {
    const [start, settledLevel, settledAt] = levels.settlings.slice(place, place + 3);
    if (settledLevel === bestLevel) waits.set(start, settledAt - start);
  }
  return { levelChanges, level, finalLevel, bestLevel, convergenceTime: overVisits((start) => waits.get(start)) };
}

function longestHeld(times: readonly Time[]): number | undefined {
  const longest = Math.max(...times);
  return longest > 0 ? times.indexOf(longest) : undefined;
}

function isMeasure(figure: unknown): figure is number | null {
  return typeof figure === 'number' || figure === null;
}

function ownFigures({
  fairnessIndex,
  residualLoss,
  psnr,
  ...figures
}: Figures): Pick<ReceiverSummary, 'fairnessIndex' | 'residualLoss' | 'psnr' | 'figures'> {
  return {
    ...(isMeasure(fairnessIndex) && { fairnessIndex }),
    ...(isMeasure(residualLoss) && { residualLoss }),
    ...(isMeasure(psnr) && { psnr }),
    ...(Object.keys(figures).length > 0 && { figures }),
  };
}
